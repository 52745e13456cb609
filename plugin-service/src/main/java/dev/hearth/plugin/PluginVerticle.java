package dev.hearth.plugin;

import static java.util.Objects.requireNonNull;

import dev.hearth.engines.esbuild.Esbuild;
import dev.hearth.engines.script.Engines;
import dev.hearth.engines.script.ScriptException;
import dev.hearth.plugin.config.ConfigExaminer;
import dev.hearth.plugin.config.ConfigLoader;
import dev.hearth.plugin.config.LiveConfig;
import dev.hearth.plugin.hooks.ModuleHooks;
import dev.hearth.plugin.hooks.ResolveHooks;
import dev.hearth.protocol.bus.Address;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.plugin.PluginMessages;
import dev.hearth.protocol.plugin.ScriptMessages;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.protocol.settings.ConfigMessages;
import dev.hearth.protocol.settings.Invocation;
import dev.hearth.protocol.settings.PluginSettings;
import dev.hearth.protocol.watch.WatchMessages;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import io.vertx.core.json.Json;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Serves the config and its plugins' hooks. Deploy it as a worker: it reads files. */
public final class PluginVerticle extends VerticleBase {
    private final Bus bus;
    private final Invocation invocation;
    private final Map<String, String> environment;
    private final Esbuild esbuild;
    private final Terminal terminal;
    private final PluginHost host;
    private @Nullable ConfigLoader loader;
    private @Nullable ResolveHooks resolveHooks;

    public PluginVerticle(Bus bus, Invocation invocation, Esbuild esbuild, Terminal terminal) {
        this(bus, invocation, System.getenv(), esbuild, terminal);
    }

    PluginVerticle(
            Bus bus, Invocation invocation, Map<String, String> environment, Esbuild esbuild, Terminal terminal) {
        this.bus = bus;
        this.invocation = invocation;
        this.environment = environment;
        this.esbuild = esbuild;
        this.terminal = terminal;
        this.host = new PluginHost(bus);
    }

    @Override
    public Future<?> start() {
        var engines = new Engines(vertx, invocation, environment, esbuild, terminal);
        var configs = new ConfigLoader(invocation, environment, engines, host, terminal);
        loader = configs;
        return Future.all(
                bus.serve(ConfigMessages.LOAD, nothing -> configs.load()),
                bus.serve(
                        ConfigMessages.OUTLINE,
                        nothing -> new ConfigExaminer(invocation, environment, engines, host).outline()),
                serve(ConfigMessages.CALL, this::callFunction),
                serve(PluginMessages.resolverWithPlugins(), this::resolve),
                serve(PluginMessages.RUN, (config, batch) -> {
                    host.notice(batch.scope());
                    return ModuleHooks.run(config, batch);
                }),
                serve(ScriptMessages.CALL, this::callScript),
                bus.serve(PluginMessages.LISTENING, listening -> {
                    configs.listenAt(listening.origin());
                    return Future.succeededFuture(Nothing.NOTHING);
                }),
                bus.subscribe(WatchMessages.STARTED, nothing -> host.watchAgain()),
                bus.serve(
                        PluginMessages.CHECKPOINT,
                        nothing -> configs.checkpoint().map(PluginMessages.Eras::new)),
                bus.serve(PluginMessages.TIMINGS, nothing -> timings(configs)));
    }

    @Override
    public Future<?> stop() {
        return loader == null ? Future.succeededFuture() : loader.close();
    }

    /** For a request that needs the config's engine. */
    private <Q, R> Future<Void> serve(Address<Q, R> address, BiFunction<LiveConfig, Q, Future<R>> service) {
        return bus.serve(address, request -> {
            LiveConfig config = requireNonNull(loader)
                    .live()
                    .orElseThrow(() -> new DiagnosticException("config", "the config has changed", "reload the page."));
            return service.apply(config, request)
                    .recover(failure -> Future.failedFuture(ScriptException.explained(failure, "config", "")));
        });
    }

    private Future<ConfigMessages.Returned> callFunction(LiveConfig config, ConfigMessages.Call call) {
        var request = new JsonObject().put("handle", call.handle()).put("values", new JsonArray(call.arguments()));
        return config.call("config/data.callLive", request)
                .map(reply -> new ConfigMessages.Returned(Json.encode(reply.getValue("value"))));
    }

    private Future<ScriptMessages.JsonText> callScript(LiveConfig config, ScriptMessages.Call call) {
        host.notice(call.scope());
        return config.call(call.entry().function(), call.arguments().object())
                .map(ScriptMessages.JsonText::of)
                .recover(failure -> Future.failedFuture(ScriptException.explained(failure, call.subject(), "")));
    }

    private Future<ResolveMessages.Answers> resolve(LiveConfig config, ResolveMessages.Questions batch) {
        host.notice(batch.scope());
        if (resolveHooks == null || !resolveHooks.isFor(config.settings())) {
            resolveHooks = new ResolveHooks(bus, config.settings());
        }
        return resolveHooks.resolve(config, batch);
    }

    /** Asking starts no engine. */
    private static Future<PluginMessages.Timings> timings(ConfigLoader configs) {
        return configs.live()
                .filter(config -> config.settings().plugins().has(PluginSettings.Feature.SERVER) && config.isRunning())
                .map(config ->
                        config.call("plugins/hooks.stats", new JsonObject()).map(PluginVerticle::timingsIn))
                .orElseGet(() -> Future.succeededFuture(new PluginMessages.Timings(List.of())));
    }

    private static PluginMessages.Timings timingsIn(JsonObject reply) {
        return new PluginMessages.Timings(
                rows(reply, "timings")
                        .map(row -> new PluginMessages.Timing(
                                row.getString("plugin"),
                                row.getString("hook"),
                                row.getLong("calls"),
                                row.getDouble("millis")))
                        .toList(),
                rows(reply, "grades")
                        .map(row -> new PluginMessages.Grade(
                                row.getString("name"),
                                row.getString("grade").toLowerCase(Locale.ROOT),
                                row.getString("reason")))
                        .toList());
    }

    private static Stream<JsonObject> rows(JsonObject reply, String name) {
        return reply.getJsonArray(name).stream().map(JsonObject.class::cast);
    }
}
