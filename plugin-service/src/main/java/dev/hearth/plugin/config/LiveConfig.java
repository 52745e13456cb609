package dev.hearth.plugin.config;

import static java.util.Objects.requireNonNull;

import dev.hearth.engines.script.Engine;
import dev.hearth.engines.script.Engines;
import dev.hearth.protocol.cache.FileFact;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.settings.Settings;
import io.vertx.core.Future;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One version of a config, with the engine in which its functions and plugins live. That engine starts when it is first
 * needed and again after a crash, each time by running the file anew, which gives the same handles.
 */
public final class LiveConfig {
    private static final long CLOSING_DEADLINE_MS = 2000;

    private final Engines engines;
    private final JsonObject request;
    private final Map<String, String> environment;
    private final Host host;
    private Observations observations = new Observations();
    private @Nullable Engine engine;
    private @Nullable Future<Engine> ready;
    private @Nullable Settings settings;
    private boolean hasHooks;
    private boolean wantsRestart;
    private boolean closed;
    private String origin = "";
    private List<String> demoted = List.of();
    private BiConsumer<Evaluation, JsonObject> lateStartListener = (evaluation, hooks) -> {};
    private int enginesStarted;
    private boolean havePluginsStarted;

    /** The rest of plugin-service, as a config's engine sees it. */
    public interface Host {
        Map<String, Engine.Service> servicesFor(LiveConfig config);

        /** What the plugins are told when they start. */
        JsonObject describe(Settings settings);

        /** Has the config loaded anew, as when a plugin restarts the server. */
        default void restart(LiveConfig config) {
            config.requestRestart();
        }
    }

    LiveConfig(Engines engines, JsonObject request, Map<String, String> environment, Host host) {
        this.engines = engines;
        this.request = request;
        this.environment = environment;
        this.host = host;
    }

    /** Known from the moment that its plugins start. */
    public Settings settings() {
        return requireNonNull(settings, "the config is still being read");
    }

    public Future<JsonObject> call(String name, JsonObject arguments) {
        return running().compose(started -> started.call(name, arguments));
    }

    /** Has the next load run the config file again, though nothing has changed. */
    public void requestRestart() {
        wantsRestart = true;
    }

    /** Whether an engine has started its plugins and still runs. */
    public boolean isRunning() {
        return ready != null && ready.succeeded() && !ready.result().hasEnded() && !closed;
    }

    boolean hasLostAnEngine() {
        return enginesStarted > 1 || (engine != null && engine.hasEnded());
    }

    /** Names the groups of plugins that are opaque from the start. */
    void demote(List<String> groups) {
        demoted = groups;
    }

    /** The listener is given what an engine comes to that starts after the settings were made. */
    void onLateStart(BiConsumer<Evaluation, JsonObject> listener) {
        lateStartListener = listener;
    }

    boolean wantsRestart() {
        return wantsRestart;
    }

    /** Plugins hear of it now, and again if their engine has to be started anew. */
    void listenAt(String newOrigin) {
        origin = newOrigin;
        if (engine != null && hasHooks && !origin.isEmpty() && havePluginsStarted) {
            engine.tell("server/server.listening", new JsonObject().put("origin", origin));
        }
    }

    /** Also of an evaluation that failed. */
    List<Path> filesRead() {
        return observations.paths();
    }

    Future<Evaluation> evaluate() {
        return run().onSuccess(evaluation -> ready = Future.succeededFuture(engine));
    }

    private Future<Evaluation> run() {
        observations = new Observations();
        enginesStarted++;
        havePluginsStarted = false;
        return Future.succeededFuture(request)
                .compose(arguments -> {
                    engine = engines.startForConfig(services());
                    return engine.call("config/evaluate.evaluate", arguments);
                })
                .map(report -> {
                    report.getJsonArray("variablesRead")
                            .forEach(name -> observations.observeVariable(name.toString(), environment));
                    hasHooks = report.getBoolean("hasHooks");
                    return new Evaluation(report, observations);
                });
    }

    /** Runs the hooks that come before any module, and gives the host script's list of the others. */
    Future<JsonObject> startPlugins(Settings resolved) {
        settings = resolved;
        return requireNonNull(engine)
                .call("plugins/start.start", host.describe(resolved).put("demoted", new JsonArray(demoted)))
                .onSuccess(hooks -> havePluginsStarted = true);
    }

    void adopt(Settings finished) {
        settings = finished;
    }

    /** Gives the plugins a moment for their closing hooks. */
    Future<Void> close() {
        return close(false);
    }

    /** Only the last config's exit listeners run, as they would take away the files that the next one has written. */
    Future<Void> close(boolean isLast) {
        closed = true;
        Engine last = engine;
        if (last == null) {
            return Future.succeededFuture();
        }
        Future<JsonObject> hooks = havePluginsStarted && !last.hasEnded()
                ? last.call("plugins/start.stop", JsonObject.of("isLast", isLast))
                        .timeout(CLOSING_DEADLINE_MS, TimeUnit.MILLISECONDS)
                : Future.succeededFuture();
        return hooks.otherwiseEmpty().onComplete(done -> last.stop()).mapEmpty();
    }

    private Future<Engine> running() {
        if (closed) {
            return Future.failedFuture(
                    new DiagnosticException(request.getString("file"), "the config has changed", "reload the page."));
        }
        if (ready == null
                || ready.failed()
                || (ready.succeeded() && ready.result().hasEnded())) {
            ready = run().compose(evaluation -> hasHooks
                            ? startPlugins(settings()).onSuccess(hooks -> lateStartListener.accept(evaluation, hooks))
                            : Future.succeededFuture())
                    .onSuccess(started -> listenAt(origin))
                    .map(started -> requireNonNull(engine))
                    .onFailure(failure -> Optional.ofNullable(engine).ifPresent(Engine::stop));
        }
        return ready;
    }

    private Map<String, Engine.Service> services() {
        Map<String, Engine.Service> services = new HashMap<>(host.servicesFor(this));
        services.put("observe", read -> {
            observations.observeFile(
                    Path.of(read.getString("file")), FileFact.Kind.valueOf(read.getString("interest")));
            return Future.succeededFuture();
        });
        services.put("envFiles", wanted -> {
            Path folder = Path.of(wanted.getString("folder"));
            List<Path> files = EnvFiles.of(folder, String.valueOf(wanted.getValue("mode")));
            files.forEach(file -> observations.observeFile(file, FileFact.Kind.CONTENT));
            Set<String> referenced = new HashSet<>();
            Map<String, String> values = EnvFiles.read(files, folder, name -> {
                referenced.add(name);
                return environment.get(name);
            });
            referenced.forEach(name -> observations.observeVariable(name, environment));
            return Future.succeededFuture(new JsonObject(new LinkedHashMap<>(values)));
        });
        return services;
    }
}
