package dev.hearth.plugin.config;

import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.TextFiles;
import io.vertx.core.json.DecodeException;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells which tool a project was made for, where no config file's name says so. */
final class Dialects {
    static final String MANIFEST = "package.json";

    private static final Tool VITE = new Tool("vite", "vite", "vite", "vite|[\"']hearth[\"'/]");

    /** Vite comes first, as its projects often have another of these for their tests. */
    private static final List<Tool> TOOLS = List.of(
            VITE,
            new Tool("wmr", "wmr", "wmr", "[\"']wmr[\"']"),
            new Tool(
                    "web-dev-server",
                    "wds|web-dev-server",
                    "@web/dev-server",
                    "@web/dev-server|\\b(?:rootDir|nodeResolve)\\s*:"));

    private static final Pattern REBOOST_IMPORT = Pattern.compile("(?:require\\(|from\\s*)[\"']reboost[\"']");

    private static final Pattern NODE_CALL = Pattern.compile("\\bnode(?:mon)?\\s+(?:-\\S+\\s+)*([\\w./-]+)");

    /** {@code commands} and {@code configSigns} are regular expressions. */
    private record Tool(String dialect, String commands, String packageName, String configSigns) {
        boolean isRunBy(JsonObject manifest) {
            Pattern command = Pattern.compile("(?:^|[\\s\"'&;|])(?:" + commands + ")(?:$|[\\s\"'])");
            return section(manifest, "scripts").stream()
                    .anyMatch(script ->
                            command.matcher(String.valueOf(script.getValue())).find());
        }

        boolean isListedIn(JsonObject manifest) {
            return Stream.of("dependencies", "devDependencies")
                    .anyMatch(name -> section(manifest, name).containsKey(packageName));
        }
    }

    private Dialects() {}

    /** By the tool that a script runs, or else by one that is installed. Empty for Vite's, which needs no adapter. */
    static Optional<String> ofProject(Path folder) {
        JsonObject manifest = manifestIn(folder);
        return Stream.concat(
                        TOOLS.stream().filter(tool -> tool.isRunBy(manifest)),
                        TOOLS.stream().filter(tool -> tool.isListedIn(manifest)))
                .findFirst()
                .filter(tool -> !tool.equals(VITE))
                .map(Tool::dialect);
    }

    /** The file that calls Reboost's {@code start()}, where a script runs one under a name of the user's own. */
    static Optional<Path> reboostScriptIn(Path folder) {
        JsonObject manifest = manifestIn(folder);
        return VITE.isRunBy(manifest)
                ? Optional.empty()
                : section(manifest, "scripts").stream()
                        .flatMap(script -> NODE_CALL
                                .matcher(String.valueOf(script.getValue()))
                                .results())
                        .flatMap(call -> Stream.of(call.group(1), call.group(1) + ".js"))
                        .map(name -> folder.resolve(name).normalize())
                        .filter(file -> file.toFile().isFile()
                                && REBOOST_IMPORT.matcher(textOf(file)).find())
                        .findFirst();
    }

    /** For a config under a name of the user's own: by what it imports or sets, or else by its project. */
    static String ofConfig(Path file, Path folder) {
        String text = textOf(file);
        if (REBOOST_IMPORT.matcher(text).find()) {
            return "reboost";
        }
        return TOOLS.stream()
                .filter(tool ->
                        Pattern.compile(tool.configSigns()).matcher(text).find())
                .findFirst()
                .map(Tool::dialect)
                .or(() -> ofProject(folder))
                .orElse(VITE.dialect());
    }

    private static JsonObject section(JsonObject manifest, String name) {
        return manifest.getValue(name) instanceof JsonObject section ? section : new JsonObject();
    }

    /** The resolver reports a broken manifest, with its place. */
    private static JsonObject manifestIn(Path folder) {
        String text = textOf(folder.resolve(MANIFEST)).strip();
        try {
            return text.startsWith("{") ? new JsonObject(text) : new JsonObject();
        } catch (DecodeException broken) {
            return new JsonObject();
        }
    }

    private static String textOf(Path file) {
        try {
            return TextFiles.read(file, file.toString()).orElse("");
        } catch (DiagnosticException unreadable) {
            return "";
        }
    }
}
