package dev.hearth.plugin.config;

import dev.hearth.engines.script.Caller;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.settings.Invocation;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A project's config file. For a project of WMR's or Web Dev Server's that has none, it is the {@code package.json}.
 *
 * @param dialect the folder of its adapter in the host script
 */
record ConfigFile(Path path, String dialect) {
    private static final List<String> SCRIPTS = List.of("js", "mjs", "ts", "cjs", "mts", "cts");
    private static final List<String> STEMS =
            List.of("hearth.config", "vite.config", "reboost", "reboost.config", "wmr.config", "web-dev-server.config");

    /** Adds each name that it tries to {@code sources}: creating one changes the answer. */
    static Optional<ConfigFile> find(Invocation invocation, Set<Path> sources) {
        Path chosen = invocation.configFile();
        List<Path> candidates = chosen == null
                ? usualPaths(invocation.folder())
                : List.of(invocation.folder().resolve(chosen).normalize());
        for (Path candidate : candidates) {
            sources.add(candidate);
            if (candidate.toFile().isFile()) {
                return Optional.of(new ConfigFile(candidate, dialectOf(candidate, invocation.folder())));
            }
        }
        if (chosen != null) {
            throw new DiagnosticException(
                    chosen.toString(), "there is no such config file", "correct the path after --config.");
        }
        Path manifest = invocation.folder().resolve(Dialects.MANIFEST);
        Optional<Path> script = Dialects.reboostScriptIn(invocation.folder());
        if (script.isPresent()) {
            sources.addAll(List.of(manifest, script.get()));
            return Optional.of(new ConfigFile(script.get(), "reboost"));
        }
        Optional<String> dialect = Dialects.ofProject(invocation.folder());
        dialect.ifPresent(found -> sources.add(manifest));
        return dialect.map(found -> new ConfigFile(manifest, found));
    }

    /** All that the host script is told. */
    JsonObject request(Invocation invocation) {
        JsonObject request = new JsonObject()
                .put("file", path.toString())
                .put("dialect", dialect)
                .put("folder", invocation.folder().toString())
                .put("mode", SettingsReader.usualMode(invocation))
                .put("modeIsFixed", invocation.mode() != null)
                .put("building", invocation.building());
        if (invocation.building()) {
            request.put("overrides", new JsonObject(invocation.overrides()));
        }
        return invocation.previewing() ? request.put("previewing", true) : request;
    }

    boolean isJson() {
        return path.toString().endsWith(".json") && dialect.equals("vite");
    }

    private static List<Path> usualPaths(Path folder) {
        List<Path> paths = new ArrayList<>(List.of(folder.resolve("hearth.config.json")));
        for (String stem : STEMS) {
            for (String extension : extensionsOf(stem)) {
                paths.add(folder.resolve(stem + "." + extension));
            }
        }
        return paths;
    }

    /** In the order in which that tool tries them. */
    private static List<String> extensionsOf(String stem) {
        List<String> first = switch (stem) {
            case "wmr.config" -> List.of("ts");
            case "web-dev-server.config" -> List.of("mjs", "cjs");
            default -> List.of();
        };
        return stem.startsWith("reboost")
                ? List.of("js")
                : Stream.concat(first.stream(), SCRIPTS.stream()).distinct().toList();
    }

    private static String dialectOf(Path file, Path folder) {
        String name = file.getFileName().toString();
        if (Caller.isAttached()) {
            return "reboost";
        }
        for (String dialect : List.of("reboost", "wmr", "web-dev-server")) {
            if (name.startsWith(dialect + ".")) {
                return dialect;
            }
        }
        boolean isVites = name.startsWith("vite.") || name.startsWith("hearth.") || name.endsWith(".json");
        return isVites ? "vite" : Dialects.ofConfig(file, folder);
    }
}
