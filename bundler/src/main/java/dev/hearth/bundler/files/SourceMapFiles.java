package dev.hearth.bundler.files;

import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.settings.BuildOptions.SourceMaps;
import dev.hearth.protocol.sourcemap.SourceMap;
import io.vertx.core.json.JsonArray;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/** Writes each chunk's source map beside it or into it. */
public final class SourceMapFiles {
    private SourceMapFiles() {}

    /** The sources of a map are named from the root, and are named from the map's own folder here. */
    public static List<OutputFile> addTo(List<OutputFile> files, SourceMaps kind, Path root, Path folder) {
        List<OutputFile> all = new ArrayList<>();
        for (OutputFile file : files) {
            SourceMap map =
                    file.content() instanceof OutputFile.Text text ? text.code().map() : null;
            if (map == null) {
                all.add(file);
                continue;
            }
            String plainName = file.name().substring(file.name().lastIndexOf('/') + 1);
            String toRoot = FilePaths.relative(FilePaths.folderOf(folder.resolve(file.name())), root);
            List<String> sources = map.sources().stream()
                    .map(source -> toRoot.isEmpty() ? source : toRoot + "/" + source)
                    .toList();
            String json = map.toJson()
                    .put("file", plainName)
                    .put("sources", new JsonArray(sources))
                    .encode();
            all.add(file.with(Code.of(file.code().text() + comment(kind, plainName, json))));
            if (kind != SourceMaps.INLINE) {
                all.add(OutputFile.ofText(file.name() + ".map", json));
            }
        }
        return all;
    }

    private static String comment(SourceMaps kind, String plainName, String json) {
        String start = "//# sourceMappingURL=";
        return switch (kind) {
            case LINKED -> start + UrlPaths.encode(plainName) + ".map\n";
            case INLINE ->
                start + "data:application/json;base64,"
                        + Base64.getEncoder().encodeToString(Bytes.of(json).array()) + "\n";
            default -> "";
        };
    }
}
