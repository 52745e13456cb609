package dev.hearth.plugin;

import static java.util.Objects.requireNonNull;

import dev.hearth.engines.script.Engine;
import dev.hearth.plugin.config.LiveConfig;
import dev.hearth.plugin.hooks.ResolveHooks;
import dev.hearth.protocol.bus.Address;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.module.CompiledModule;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.Reads;
import dev.hearth.protocol.module.Sheet;
import dev.hearth.protocol.plugin.ScriptMessages;
import dev.hearth.protocol.plugin.ScriptMessages.JsonText;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.protocol.resolve.ResolveMessages.Question;
import dev.hearth.protocol.resolve.ResolveMessages.Questions;
import dev.hearth.protocol.settings.Scope;
import dev.hearth.protocol.settings.Settings;
import dev.hearth.protocol.transform.TransformMessages;
import dev.hearth.protocol.watch.WatchMessages;
import io.vertx.core.Future;
import io.vertx.core.eventbus.ReplyException;
import io.vertx.core.eventbus.ReplyFailure;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What plugins are told, and what they may ask of the other services. */
final class PluginHost implements LiveConfig.Host {
    private final Bus bus;
    private final List<WatchMessages.Watch> watched = new ArrayList<>();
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
                .put("env", new JsonObject(new TreeMap<>(settings.page().env())))
                .put("clientPath", settings.page().base() + "@vite/client")
                .put("host", settings.server().host())
                .put("port", settings.server().port());
    }

    @Override
    public Map<String, Engine.Service> servicesFor(LiveConfig config) {
        return Map.of(
                "resolve", question -> resolve(question, config),
                "compile", module -> compile(module, config),
                "watch", paths -> watch(paths, config),
                "assist", question -> forward(ScriptMessages.ASK_TRANSFORMER, question),
                "gateway", question -> askGateway(question, config));
    }

    @Override
    public void restart(LiveConfig config) {
        askGateway(
                JsonObject.of("need", "restart", "reason", "the config came out otherwise than at the last start"),
                config);
    }

    /** For a watcher that has started again. */
    void watchAgain() {
        watched.forEach(watch -> bus.request(WatchMessages.WATCH, watch));
    }

    private Future<Nothing> watch(JsonObject paths, LiveConfig config) {
        Function<String, List<Path>> listed = name -> paths.getJsonArray(name).stream()
                .map(path -> Path.of(path.toString()))
                .toList();
        var watch = new WatchMessages.Watch(
                new Reads(listed.apply("files"), listed.apply("folders")),
                paths.getLong("since"),
                config.settings().watch());
        watched.add(watch);
        return bus.request(WatchMessages.WATCH, watch);
    }

    /** While the first config is still starting there is no gateway, and so no module and no page to tell. */
    private Future<JsonObject> askGateway(JsonObject question, LiveConfig config) {
        if (question.getString("need").equals("restart")) {
            config.requestRestart();
        }
        return forward(ScriptMessages.ASK_GATEWAY, question)
                .recover(failure ->
                        failure instanceof ReplyException refusal && refusal.failureType() == ReplyFailure.NO_HANDLERS
                                ? Future.succeededFuture(new JsonObject().put("modules", new JsonArray()))
                                : Future.failedFuture(failure));
    }

    private Future<JsonObject> forward(Address<JsonText, JsonText> address, JsonObject question) {
        return bus.request(address, JsonText.of(question)).map(JsonText::object);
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
        ModuleId id = ModuleId.parse(json.getString("id"));
        String text = json.getString("text");
        var request =
                new TransformMessages.Compile(scopeOf(config), List.of(id), text == null ? Map.of() : Map.of(id, text));
        return bus.request(TransformMessages.COMPILE, request).map(reply -> {
            CompiledModule module = reply.modules().get(0);
            Diagnostic fault = module.fault();
            if (fault != null) {
                throw new DiagnosticException(fault);
            }
            var compiled = new JsonObject().put("code", module.code());
            if (text != null) {
                Sheet sheet = module.sheet();
                compiled.put("css", sheet == null ? module.code() : sheet.css())
                        .put(
                                "files",
                                new JsonArray(module.reads().files().stream()
                                        .map(FilePaths::slashed)
                                        .toList()));
            }
            return compiled;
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
