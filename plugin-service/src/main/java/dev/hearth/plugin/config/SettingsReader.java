package dev.hearth.plugin.config;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.protocol.settings.BuildSettings;
import dev.hearth.protocol.settings.CacheSettings;
import dev.hearth.protocol.settings.Invocation;
import dev.hearth.protocol.settings.PackMode;
import dev.hearth.protocol.settings.PageSettings;
import dev.hearth.protocol.settings.PluginSettings;
import dev.hearth.protocol.settings.ServerSettings;
import dev.hearth.protocol.settings.Settings;
import dev.hearth.protocol.settings.TextPattern;
import dev.hearth.protocol.settings.WatchSettings;
import io.vertx.core.json.Json;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** Makes settings from the command line, the env files and a config in Vite's shape, which every dialect is put in. */
final class SettingsReader {
    private static final int USUAL_POLL_MILLIS = 100;
    private static final int LONGEST_POLL_MILLIS = 600_000;

    private final Invocation invocation;
    private final Map<String, String> environment;
    private final Set<Path> sources;

    /** Adds each file to {@code sources} before it reads it, so that a broken one is watched too. */
    SettingsReader(Invocation invocation, Map<String, String> environment, Set<Path> sources) {
        this.invocation = invocation;
        this.environment = environment;
        this.sources = sources;
    }

    static String usualMode(Invocation invocation) {
        return requireNonNullElse(invocation.mode(), invocation.isForProduction() ? "production" : "development");
    }

    Settings read(Options config, PluginSettings plugins) {
        Path root = root(config);
        String mode = requireNonNullElse(invocation.mode(), config.text("mode").orElse(usualMode(invocation)));
        Map<String, String> variables = variables(config, root, mode);
        String nodeEnv = nodeEnv(variables);
        var servers = new ServerReader(invocation, sources);
        ServerSettings server = servers.read(config.child("server"), root, ServerSettings.DEFAULTS);
        ServerSettings preview = servers.readPreview(config.child("preview"), root, server);
        config.child("experimental").accept("hmrPartialAccept", "renderBuiltUrl");
        // A worker is built in the format that its own code asks for.
        config.child("worker").accept("format");
        if (!invocation.building()) {
            config.child("worker").accept("rollupOptions", "rolldownOptions");
        }
        config.accept("$schema", "clearScreen", "input");
        return new Settings(
                root,
                mode,
                nodeEnv,
                invocation.building(),
                page(config, root, variables, plugins),
                ResolveReader.read(config.child("resolve"), nodeEnv),
                CompileReader.read(config, root, variables.values()),
                new PackagesReader(root, sources).read(config, invocation.force()),
                server,
                watch(config.child("server").child("watch"), root),
                build(config, root, preview),
                cache(config, root),
                plugins,
                List.copyOf(sources));
    }

    private BuildSettings build(Options config, Path root, ServerSettings preview) {
        return invocation.building()
                ? new BuildSettings(config.child("build").peek(), preview, new BuildReader(config, root).read())
                : new BuildSettings(config.child("build").asJson(), preview);
    }

    private Path root(Options config) {
        try {
            return invocation.folder().resolve(config.text("root").orElse("")).toRealPath();
        } catch (IOException | InvalidPathException e) {
            throw config.wrong("root", "a folder that exists");
        }
    }

    private Map<String, String> variables(Options config, Path root, String mode) {
        Map<String, String> variables = new TreeMap<>(environment);
        if (!config.is("envDir", false)) {
            List<Path> files = EnvFiles.of(folder(config, "envDir", root, ""), mode);
            sources.addAll(files);
            variables.putAll(EnvFiles.read(files, root, environment::get));
        }
        return variables;
    }

    /** As in Vite, an env file can ask for development, and only the real environment for anything else. */
    private String nodeEnv(Map<String, String> variables) {
        String real = environment.getOrDefault("NODE_ENV", "");
        if (!real.isEmpty()) {
            return real;
        }
        return invocation.isForProduction() && !"development".equals(variables.get("NODE_ENV"))
                ? "production"
                : "development";
    }

    private PageSettings page(Options config, Path root, Map<String, String> variables, PluginSettings plugins) {
        List<String> prefixes = config.texts("envPrefix", List.of("VITE_"));
        if (prefixes.contains("")) {
            throw config.wrong("envPrefix", "a prefix that is not empty, or every secret would reach the page");
        }
        Map<String, String> env = new TreeMap<>(variables);
        env.keySet().removeIf(name -> prefixes.stream().noneMatch(name::startsWith));
        Map<String, String> define = new LinkedHashMap<>();
        Options defined = config.child("define");
        for (String name : defined.names()) {
            Object value = defined.any(name);
            if (value instanceof String expression && expression.isBlank()) {
                throw defined.wrong(name, "an expression, such as JSON.stringify('') for an empty string");
            }
            define.put(name, value instanceof String expression ? expression : Json.encode(value));
        }
        String base = config.text("base").orElse("/");
        String index = config.text("appIndex").orElse("index.html");
        var pack =
                PackMode.valueOf(config.oneOf("pack", "auto", "always", "never").toUpperCase(Locale.ROOT));
        return new PageSettings(
                invocation.building() ? PageSettings.builtBase(base) : PageSettings.servedBase(base),
                config.is("publicDir", false) || config.is("publicDir", "")
                        ? null
                        : folder(config, "publicDir", root, "public"),
                config.oneOf("appType", "spa", "mpa", "custom").equals("spa") ? index : null,
                plugins.has(PluginSettings.Feature.OWN_DELIVERY)
                        ? PackMode.NEVER
                        : requireNonNullElse(invocation.pack(), pack),
                Collections.unmodifiableMap(env),
                Collections.unmodifiableMap(define),
                config.child("html").text("cspNonce").orElse(""));
    }

    private WatchSettings watch(Options options, Path root) {
        options.is("disableGlobbing", false);
        List<String> globs = new ArrayList<>();
        List<TextPattern> patterns = new ArrayList<>();
        List<String> functions = new ArrayList<>();
        for (Object ignored : options.list("ignored")) {
            if (ignored instanceof String glob) {
                globs.add(
                        glob.startsWith("!")
                                ? "!" + Patterns.anchored(glob.substring(1), root)
                                : Patterns.anchored(glob, root));
            } else if (ignored instanceof JsonObject object && object.getValue("$live") instanceof String handle) {
                functions.add(handle);
            } else if (ignored instanceof JsonObject object && object.containsKey("$regexp")) {
                patterns.add(options.pattern("ignored", ignored));
            } else {
                options.decline("ignored");
            }
        }
        int interval = Math.max(1, options.number("interval", USUAL_POLL_MILLIS, LONGEST_POLL_MILLIS));
        return new WatchSettings(
                options.flag("usePolling", false) ? interval : 0,
                List.copyOf(globs),
                List.copyOf(patterns),
                functions.isEmpty() || invocation.isForProduction()
                        ? null
                        : new WatchSettings.Functions(root, List.copyOf(functions)));
    }

    private static CacheSettings cache(Options config, Path root) {
        config.child("cache").texts("plugins", List.of());
        config.child("cache").flag("observe", true);
        Optional<String> url = config.child("team").text("url");
        if (url.isPresent() && !url.get().matches("https?://[\\w.:\\[\\]-]+(/[\\w./~-]*)?")) {
            throw config.child("team").wrong("url", "a URL such as https://hub.example.com");
        }
        return new CacheSettings(
                config.has("cacheDir") ? folder(config, "cacheDir", root, "").resolve("hearth") : null,
                url.orElse(null));
    }

    private static Path folder(Options config, String name, Path root, String fallback) {
        return root.resolve(config.text(name).orElse(fallback)).normalize();
    }
}
