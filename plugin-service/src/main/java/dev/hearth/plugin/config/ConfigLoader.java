package dev.hearth.plugin.config;

import dev.hearth.engines.script.Engines;
import dev.hearth.engines.script.ScriptException;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.settings.BuildOptions;
import dev.hearth.protocol.settings.ConfigMessages.Loaded;
import dev.hearth.protocol.settings.Invocation;
import dev.hearth.protocol.settings.PluginSettings;
import dev.hearth.protocol.settings.Settings;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes the settings, one load at a time. The last good config keeps running until a new one has started. */
public final class ConfigLoader {
    private static final List<String> SERVER_RENDERING = List.of("ssr", "server.middlewareMode", "environments");

    private final Invocation invocation;
    private final Map<String, String> environment;
    private final Engines engines;
    private final LiveConfig.Host host;
    private final Terminal terminal;
    private Future<?> lastLoad = Future.succeededFuture();
    private Settings lastGood;
    private @Nullable Evaluation evaluation;
    private @Nullable LiveConfig live;
    private @Nullable PluginStart plugins;
    private List<EntryFile> entries = List.of();
    private String origin = "";
    private int evaluations;

    public ConfigLoader(
            Invocation invocation,
            Map<String, String> environment,
            Engines engines,
            LiveConfig.Host host,
            Terminal terminal) {
        this.invocation = invocation;
        this.environment = environment;
        this.engines = engines;
        this.host = host;
        this.terminal = terminal;
        this.lastGood = new SettingsReader(invocation, environment, new HashSet<>())
                .read(Options.of("", new JsonObject().put("envDir", false)), PluginSettings.NONE);
    }

    /** On a project's first start the config's script is sure to run, so its engine need not wait for the services. */
    public static void startEngineEarly(Invocation invocation) {
        if (invocation.configFile() == null
                && !invocation.cacheDir().resolve("config").toFile().exists()
                && ConfigFile.find(invocation, new HashSet<>())
                        .filter(file -> !file.isJson())
                        .isPresent()) {
            Engines.startEarly(invocation, System.getenv());
        }
    }

    public Future<Loaded> load() {
        // A verdict on the running config must reach the next one.
        Future<Loaded> load = lastLoad.transform(
                        previous -> live != null && live.wantsRestart() ? checkpoint() : Future.succeededFuture())
                .transform(stored -> new Attempt().run());
        lastLoad = load;
        return load;
    }

    /** Writes the entry files, and then tells the plugins. */
    public void listenAt(String newOrigin) {
        origin = newOrigin;
        for (EntryFile entry : entries) {
            try {
                entry.write(origin, lastGood);
            } catch (IOException e) {
                terminal.error(Diagnostic.of(
                        entry.output().toString(),
                        "cannot write this entry file: " + e,
                        "check its folder's permissions."));
            }
        }
        live().ifPresent(config -> config.listenAt(origin));
    }

    public Optional<LiveConfig> live() {
        return Optional.ofNullable(live);
    }

    /** Stores what the plugins have read, and gives the eras that their work so far belongs to. */
    public Future<Map<String, String>> checkpoint() {
        return plugins == null ? Future.succeededFuture(Map.of()) : plugins.checkpoint();
    }

    public Future<Void> close() {
        return live == null ? Future.succeededFuture() : live.close(true);
    }

    /** One load, which knows every file that it has looked at even if it fails. */
    private final class Attempt {
        private final Set<Path> sources = new LinkedHashSet<>();
        private String name = "config";
        private List<EntryFile> listedEntries = List.of();
        private @Nullable Evaluation result;
        private @Nullable LiveConfig candidate;
        private @Nullable PluginStart candidatePlugins;

        Future<Loaded> run() {
            return Future.succeededFuture(invocation)
                    .compose(unused -> read())
                    .map(this::succeed)
                    .otherwise(this::fail);
        }

        private Future<Settings> read() {
            Optional<ConfigFile> file = ConfigFile.find(invocation, sources);
            if (file.isEmpty()) {
                ServerRendering.refuseIn(invocation.folder());
                return Future.succeededFuture(settingsOf(new JsonObject(), environment, PluginSettings.NONE));
            }
            name = FilePaths.relative(invocation.folder(), file.get().path());
            return file.get().isJson()
                    ? Future.succeededFuture(
                            settingsOf(JsonConfig.read(file.get().path(), name), environment, PluginSettings.NONE))
                    : readScript(file.get());
        }

        private Future<Settings> readScript(ConfigFile file) {
            Evaluation known = live != null && live.wantsRestart() ? null : evaluation;
            if (known != null
                    && known.observations().paths().contains(file.path())
                    && known.observations().stillHold(environment)) {
                Settings again = settingsOf(known, lastGood.plugins());
                // Plugins have been told the settings, so they start anew if an env file changed those.
                if (!known.hasHooks() || again.equals(lastGood)) {
                    candidate = live;
                    candidatePlugins = plugins;
                    return Future.succeededFuture(again);
                }
            }
            JsonObject request = file.request(invocation);
            var cache = new EvaluationCache(invocation.cacheDir(), request);
            var config = new LiveConfig(engines, request, environment, host);
            candidate = config;
            var starter = new PluginStart(config, host, invocation, memoryFor(request));
            Optional<Settings> resumed =
                    evaluations > 0 ? Optional.empty() : starter.remembered().flatMap(last -> resume(last, starter));
            if (resumed.isPresent()) {
                config.adopt(resumed.get());
                return Future.succeededFuture(resumed.get());
            }
            return (invocation.force() ? Optional.<Evaluation>empty() : cache.read(environment))
                    .map(Future::succeededFuture)
                    .orElseGet(() -> config.evaluate().onSuccess(fresh -> store(fresh, cache)))
                    .compose(evaluated -> start(evaluated, config, starter));
        }

        private PluginMemory memoryFor(JsonObject request) {
            return new PluginMemory(invocation.cacheDir(), request, environment);
        }

        /** Only a server's first load is made from memory: any later one is for a reason. */
        private Optional<Settings> resume(PluginMemory.Start last, PluginStart starter) {
            Settings plain = settingsOf(last.evaluation(), PluginSettings.NONE);
            return starter.resume(last, plain, Integer.toString(++evaluations)).map(hooks -> {
                candidatePlugins = starter;
                return settingsOf(last.evaluation().after(last.hooks()), hooks);
            });
        }

        private void store(Evaluation fresh, EvaluationCache cache) {
            try {
                if (fresh.isReusable()) {
                    cache.write(fresh);
                }
            } catch (IOException e) {
                terminal.warnOnce("cannot cache the config in " + invocation.cacheDir() + ", so each start runs it");
            }
        }

        private Future<Settings> start(Evaluation evaluated, LiveConfig config, PluginStart starter) {
            Settings plain = settingsOf(evaluated, PluginSettings.NONE);
            if (!evaluated.hasHooks() && !holdsFunctions(plain)) {
                candidate = null;
                return config.close().map(plain);
            }
            String generation = Integer.toString(++evaluations);
            if (!evaluated.hasHooks()) {
                String key =
                        evaluated.observations().digest(invocation.folder()).hex();
                return Future.succeededFuture(settingsOf(
                                evaluated,
                                PluginSettings.ofGeneration(generation).withKeys(key, Map.of())))
                        .onSuccess(config::adopt);
            }
            candidatePlugins = starter;
            return starter.run(evaluated, plain)
                    .map(started ->
                            settingsOf(evaluated.after(started), starter.adopt(evaluated, plain, started, generation)))
                    .onSuccess(config::adopt);
        }

        private boolean holdsFunctions(Settings settings) {
            String options = settings.compile().css()
                    + settings.compile().frameworks().values()
                    + (settings.building() ? settings.build().options() : "");
            return options.contains("\"$live\"")
                    || settings.packages().hooks() != null
                    || settings.watch().ignoredByFunctions() != null
                    || holdsFunctions(settings.build().checked())
                    || Stream.concat(settings.server().proxy().stream(), settings.build().preview().proxy().stream())
                            .anyMatch(rule -> rule.rewrite() != null);
        }

        private boolean holdsFunctions(@Nullable BuildOptions build) {
            return build != null
                    && (build.renderBuiltUrl() != null
                            || (build.workerFileNames() != null
                                    && build.workerFileNames().function() != null));
        }

        private Settings settingsOf(Evaluation evaluated, PluginSettings plugins) {
            result = evaluated;
            sources.addAll(evaluated.observations().paths());
            Settings settings = settingsOf(evaluated.config(), evaluated.environment(environment), plugins);
            evaluated.warnings().forEach(warning -> terminal.warnOnce(name + ": " + warning));
            return settings;
        }

        private Settings settingsOf(JsonObject config, Map<String, String> variables, PluginSettings plugins) {
            var options = Options.of(name, withOverrides(config));
            Settings settings = new SettingsReader(invocation, variables, sources).read(options, plugins);
            listedEntries = EntryFile.readAll(options, settings.root());
            String level = options.oneOf("logLevel", "info", "warn", "error", "silent");
            terminal.setLevel(Terminal.Level.valueOf(level.toUpperCase(Locale.ROOT)));
            if (options.flag("debug", false)) {
                terminal.startDebugging();
            }
            for (String option : options.unread()) {
                String reason = SERVER_RENDERING.contains(option) ? ", as it has no server-side rendering" : "";
                terminal.warnOnce(name + ": Hearth does not honour the option " + option + reason);
            }
            return settings;
        }

        private JsonObject withOverrides(JsonObject config) {
            String overrides = invocation.overrides();
            return overrides.equals("{}") ? config : config.copy().mergeIn(new JsonObject(overrides), true);
        }

        private Loaded succeed(Settings settings) {
            if (live != null && live != candidate) {
                live.close();
            }
            live = candidate;
            plugins = candidatePlugins;
            evaluation = result;
            lastGood = settings;
            entries = listedEntries;
            if (!origin.isEmpty()) {
                listenAt(origin);
            }
            return new Loaded(settings, null);
        }

        private Loaded fail(Throwable failure) {
            if (candidate != null && candidate != live) {
                sources.addAll(candidate.filesRead());
                candidate.close();
            }
            sources.addAll(lastGood.sources());
            Diagnostic fault = Diagnostic.from(name, ScriptException.explained(failure, name, ""));
            return new Loaded(lastGood.withSources(List.copyOf(sources)), fault);
        }
    }
}
