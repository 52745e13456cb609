package dev.hearth.plugin;

import static java.util.Objects.requireNonNull;

import dev.hearth.engines.script.Engine;
import dev.hearth.plugin.config.LiveConfig;
import dev.hearth.plugin.hooks.ResolveHooks;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.module.CompiledModule;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.plugin.PluginMessages;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.protocol.resolve.ResolveMessages.Question;
import dev.hearth.protocol.resolve.ResolveMessages.Questions;
import dev.hearth.protocol.settings.Scope;
import dev.hearth.protocol.settings.Settings;
import dev.hearth.protocol.transform.TransformMessages;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What plugins are told, and what they may ask of the other services. */
final class PluginHost implements LiveConfig.Host {
    private final Bus bus;
    private @Nullable Scope latest;
    private long ownEpoch;

    PluginHost(Bus bus) {
        this.bus = bus;
    }

    /** A plugin's own questions are asked in the scope of the latest request. */
    void notice(Scope scope) {
        latest = scope;
    }

    @Override
    public JsonObject describe(Settings settings) {
        Path publicDir = settings.page().publicDir();
        return new JsonObject()
                .put("root", FilePaths.slashed(settings.root()))
                .put("mode", settings.mode())
                .put("nodeEnv", settings.nodeEnv())
                .put("base", settings.page().base())
                .put("publicDir", publicDir == null ? "" : FilePaths.slashed(publicDir))
                .put("env", new JsonObject(new LinkedHashMap<>(settings.page().env())))
                .put("host", settings.server().host())
                .put("port", settings.server().port());
    }

    @Override
    public Map<String, Engine.Service> servicesFor(LiveConfig config) {
        return Map.of(
                "resolve", question -> resolve(question, config),
                "compile", module -> compile(module, config),
                "assist",
                        question -> bus.request(
                                        PluginMessages.ASSIST,
                                        new PluginMessages.ScriptCall("assist", question.encode()))
                                .map(reply -> new JsonObject(reply.json())));
    }

    private Future<JsonObject> resolve(JsonObject json, LiveConfig config) {
        var question = new Question(
                json.getString("source"),
                ModuleId.parse(json.getString("importer")),
                ResolveMessages.Kind.valueOf(json.getString("kind")));
        return bus.request(ResolveMessages.RESOLVE, new Questions(scopeOf(config), List.of(question)))
                .map(reply -> ResolveHooks.toJson(reply.answers().get(0).resolution()));
    }

    private Future<JsonObject> compile(JsonObject json, LiveConfig config) {
        var request =
                new TransformMessages.Compile(scopeOf(config), List.of(ModuleId.parse(json.getString("id"))), Map.of());
        return bus.request(TransformMessages.COMPILE, request).map(reply -> {
            CompiledModule module = reply.modules().get(0);
            Diagnostic fault = module.fault();
            if (fault != null) {
                throw new DiagnosticException(fault);
            }
            return new JsonObject().put("code", module.code());
        });
    }

    /** Until the gateway has taken a config up, its plugins ask in epochs that the gateway never uses. */
    private Scope scopeOf(LiveConfig config) {
        String generation = config.settings().plugins().generation();
        boolean isTakenUp = latest != null
                && !generation.isEmpty()
                && latest.settings().plugins().generation().equals(generation);
        return isTakenUp ? requireNonNull(latest) : new Scope(--ownEpoch, config.settings());
    }
}
