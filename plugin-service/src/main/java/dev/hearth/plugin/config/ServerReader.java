package dev.hearth.plugin.config;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.TextFiles;
import dev.hearth.protocol.settings.Invocation;
import dev.hearth.protocol.settings.ServerSettings;
import dev.hearth.protocol.settings.ServerSettings.Https;
import dev.hearth.protocol.settings.ServerSettings.ProxyRule;
import dev.hearth.protocol.settings.TextPattern;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the {@code server} and {@code preview} options, under what the command line says. */
final class ServerReader {
    private static final int HIGHEST_PORT = 65_535;
    private static final int PREVIEW_PORT = 4173;
    private static final TextPattern ANY_ORIGIN = new TextPattern(".*", "");

    private final Invocation invocation;
    private final Set<Path> sources;

    ServerReader(Invocation invocation, Set<Path> sources) {
        this.invocation = invocation;
        this.sources = sources;
    }

    ServerSettings read(Options options, Path root, ServerSettings inherited) {
        // Hearth crawls a page's whole graph before it is asked for, which is what warmup is for.
        options.accept("warmup", "preTransformRequests");
        return read(options, root, inherited, inherited.port());
    }

    ServerSettings readPreview(Options options, Path root, ServerSettings server) {
        return read(options, root, server, PREVIEW_PORT);
    }

    private ServerSettings read(Options options, Path root, ServerSettings inherited, int usualPort) {
        Set<String> hosts = new LinkedHashSet<>(invocation.allowedHosts());
        hosts.addAll(
                options.is("allowedHosts", true)
                        ? List.of("*")
                        : options.texts("allowedHosts", inherited.allowedHosts()));
        Options fs = options.child("fs");
        boolean isStrict = fs.flag("strict", true);
        boolean hotUpdates = !options.is("hmr", false);
        String origin = options.text("origin").orElse("").replaceFirst("/+$", "");
        ServerSettings.HmrAddress hmr = hmrAddress(options);
        // The config itself sends pages to these names.
        Stream.of(origin.replaceAll("^\\w+://|[:/].*", ""), hmr.host())
                .filter(name -> name.contains("."))
                .forEach(hosts::add);
        String host = requireNonNullElse(invocation.host(), host(options, inherited.host()));
        return new ServerSettings(
                host,
                requireNonNullElse(invocation.port(), options.number("port", usualPort, HIGHEST_PORT)),
                options.flag("strictPort", inherited.strictPort()) || invocation.port() != null,
                options.has("https") ? https(options, host, hosts) : inherited.https(),
                options.has("open") || inherited.open() == null ? open(options) : inherited.open(),
                List.copyOf(hosts),
                options.has("cors") ? corsOrigins(options) : inherited.corsOrigins(),
                options.has("headers") ? options.child("headers").asTexts() : inherited.headers(),
                options.has("proxy") ? proxy(options.child("proxy")) : inherited.proxy(),
                hotUpdates,
                !hotUpdates || options.is("hmr", true) || options.child("hmr").flag("overlay", true),
                Stream.concat(fs.texts("allow", List.of()).stream(), isStrict ? Stream.of() : Stream.of("/"))
                        .map(folder -> root.resolve(folder).normalize())
                        .toList(),
                Stream.concat(fs.texts("deny", List.of()).stream(), isStrict ? Stream.of() : privateGlobs(root))
                        .toList(),
                origin,
                hmr);
    }

    /** Where the system and the user's other programs keep secrets, which a gate that is not strict still refuses. */
    private static Stream<String> privateGlobs(Path root) {
        String home = FilePaths.slashed(Path.of(System.getProperty("user.home")));
        Stream<String> folders = Stream.concat(
                        Stream.of("/proc", "/sys", "/dev", "/etc", "/private/etc", "/run"),
                        Stream.of(".config", ".docker", ".gnupg", ".kube", ".m2")
                                .map(name -> home + "/" + name))
                .filter(folder -> !root.startsWith(folder));
        return Stream.concat(Stream.of(home + "/.*"), folders.map(folder -> folder + "/**"));
    }

    /** The socket is always on the server's own port, so {@code port} has nothing to decide. */
    private static ServerSettings.HmrAddress hmrAddress(Options server) {
        String name = server.isObject("ws") ? "ws" : "hmr";
        if (!server.isObject(name)) {
            return ServerSettings.HmrAddress.OWN;
        }
        Options hmr = server.child(name);
        hmr.accept("port", "timeout");
        return new ServerSettings.HmrAddress(
                hmr.has("protocol") ? hmr.oneOf("protocol", "ws", "wss") : "",
                hmr.text("host").orElse(""),
                hmr.number("clientPort", 0, HIGHEST_PORT),
                hmr.text("path").orElse("").replaceAll("^/+|/+$", ""));
    }

    private static String host(Options options, String inherited) {
        if (options.is("host", true)) {
            return "0.0.0.0";
        }
        return options.is("host", false) ? inherited : options.text("host").orElse(inherited);
    }

    private @Nullable String open(Options options) {
        if (options.any("open") instanceof String path) {
            return path;
        }
        return options.flag("open", false) || invocation.open() ? "/" : null;
    }

    private @Nullable Https https(Options options, String host, Set<String> allowedHosts) {
        if (options.is("https", false)) {
            return null;
        }
        if (!options.is("https", true) && !options.isObject("https")) {
            throw options.wrong("https", "true, or an object with a cert and a key");
        }
        if (options.is("https", true)
                || !(options.child("https").has("cert")
                        || options.child("https").has("key"))) {
            List<String> names =
                    Stream.concat(Stream.of(host), allowedHosts.stream()).toList();
            return invocation.building() ? null : OwnCertificate.in(invocation.cacheDir(), names, Instant.now());
        }
        return new Https(pem(options.child("https"), "cert"), pem(options.child("https"), "key"));
    }

    private String pem(Options https, String name) {
        String expected = "PEM text, or the path of a PEM file that exists";
        String value = https.text(name).orElseThrow(() -> https.wrong(name, expected));
        if (value.contains("-----BEGIN")) {
            return value;
        }
        Path file = invocation.folder().resolve(value).normalize();
        sources.add(file);
        return TextFiles.read(file, value).orElseThrow(() -> https.wrong(name, expected));
    }

    private static List<TextPattern> corsOrigins(Options options) {
        if (!options.isObject("cors")) {
            return options.flag("cors", false) ? List.of(ANY_ORIGIN) : List.of();
        }
        Options cors = options.child("cors");
        List<TextPattern> origins = new ArrayList<>();
        for (Object origin : cors.list("origin")) {
            if (origin.equals(true) || origin.equals("*")) {
                origins.add(ANY_ORIGIN);
            } else if (origin instanceof String text) {
                origins.add(Patterns.exactly(text));
            } else if (origin instanceof JsonObject object && object.containsKey("$regexp")) {
                origins.add(cors.pattern("origin", origin));
            } else if (!origin.equals(false)) {
                cors.decline("origin");
            }
        }
        return List.copyOf(origins);
    }

    private static List<ProxyRule> proxy(Options rules) {
        List<ProxyRule> proxy = new ArrayList<>();
        for (String context : rules.names()) {
            if (rules.isObject(context)) {
                Options rule = rules.child(context);
                // The host script has made middleware of these.
                rule.accept("bypass", "configure");
                String target = target(rule, "target");
                proxy.add(new ProxyRule(
                        context,
                        target,
                        rule.flag("changeOrigin", false),
                        rule.flag("ws", target.startsWith("ws")),
                        rule.flag("secure", true),
                        rule.child("headers").asTexts(),
                        rule.function("rewrite").orElse(null),
                        rewrites(rule)));
            } else if (rules.has(context)) {
                String target = target(rules, context);
                proxy.add(new ProxyRule(context, target, true, target.startsWith("ws"), true, Map.of(), null));
            }
        }
        return List.copyOf(proxy);
    }

    private static String target(Options options, String name) {
        return options.text(name)
                .filter(url -> url.matches("(?i)(http|ws)s?://[^/\\s]+.*"))
                .orElseThrow(() -> options.wrong(name, "a URL such as http://localhost:8080"));
    }

    private static ServerSettings.ProxyRewrites rewrites(Options rule) {
        String usualHost = rule.flag("autoRewrite", false) ? "*" : "";
        return new ServerSettings.ProxyRewrites(
                replacements(rule, "cookieDomainRewrite"),
                replacements(rule, "cookiePathRewrite"),
                rule.text("hostRewrite").orElse(usualHost),
                rule.text("protocolRewrite").orElse("").replace(":", ""),
                rule.flag("xfwd", false));
    }

    private static Map<String, String> replacements(Options rule, String name) {
        if (rule.any(name) instanceof String forAll) {
            return Map.of("*", forAll);
        }
        return rule.is(name, false) ? Map.of() : rule.child(name).asTexts();
    }
}
