package dev.hearth.plugin.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.module.FileKinds;
import dev.hearth.protocol.module.ScriptText;
import dev.hearth.protocol.settings.Settings;
import io.vertx.core.json.JsonArray;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One of the {@code entries}: a file on disk that imports its input from Hearth by full URL, so that a page from any
 * other local server can load it.
 *
 * @param global the name under which the input's exports are put on {@code window}, or empty
 */
record EntryFile(Path input, Path output, String global) {
    private static final String SHAPE = "a list of [input, output] or [input, output, name], with two different files";

    static List<EntryFile> readAll(Options config, Path root) {
        List<EntryFile> entries = new ArrayList<>();
        for (Object item : config.list("entries")) {
            if (!(item instanceof JsonArray parts)
                    || parts.size() < 2
                    || !parts.stream().allMatch(String.class::isInstance)) {
                throw config.wrong("entries", SHAPE);
            }
            var entry = new EntryFile(
                    root.resolve(parts.getString(0)).normalize(),
                    root.resolve(parts.getString(1)).normalize(),
                    parts.size() > 2 ? parts.getString(2) : "");
            if (entry.input().equals(entry.output())) {
                throw config.wrong("entries", SHAPE);
            }
            entries.add(entry);
        }
        return entries;
    }

    void write(String origin, Settings settings) throws IOException {
        String base = origin + settings.page().base();
        String path = input.startsWith(settings.root())
                ? FilePaths.relative(settings.root(), input)
                : "@fs/" + FilePaths.slashed(input).replaceFirst("^/", "");
        String query = FileKinds.isCode(FilePaths.extension(path)) ? "" : "?import";
        String script = "// Written by Hearth at each start.\n"
                + "import " + ScriptText.quote(base + "@vite/client") + ";\n"
                + "import * as entry from " + ScriptText.quote(base + UrlPaths.encode(path) + query) + ";\n"
                + (global.isEmpty() ? "" : "window" + ScriptText.member(global) + " = entry;\n");
        if (!Files.isRegularFile(output) || !Arrays.equals(Files.readAllBytes(output), script.getBytes(UTF_8))) {
            Files.createDirectories(FilePaths.folderOf(output));
            Files.writeString(output, script);
        }
    }
}
