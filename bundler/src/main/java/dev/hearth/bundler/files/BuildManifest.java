package dev.hearth.bundler.files;

import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Vite's manifest, from which a back end learns what to put in its own pages for each entry. */
public final class BuildManifest {
    /** The field of a chunk's description that says what the manifest lists it under, if it stands for a source. */
    public static final String SOURCE = "source";

    private final Map<String, String> keysByFile = new HashMap<>();

    private BuildManifest(List<OutputFile> files) {
        for (OutputFile file : files) {
            String shared = "_" + file.name().substring(file.name().lastIndexOf('/') + 1);
            keysByFile.put(file.name(), file.isChunk() ? file.description().getString(SOURCE, shared) : shared);
        }
    }

    public static String of(List<OutputFile> files) {
        var manifest = new BuildManifest(files);
        Map<String, Object> entries = new TreeMap<>();
        for (OutputFile file : files) {
            if (file.isChunk()) {
                entries.put(manifest.keyOf(file.name()), manifest.chunk(file));
            } else {
                file.description()
                        .getJsonArray("originalFileNames")
                        .forEach(origin -> entries.putIfAbsent(origin.toString(), asset(file, origin)));
            }
        }
        return new JsonObject(entries).encodePrettily() + "\n";
    }

    private static JsonObject asset(OutputFile file, Object origin) {
        var entry = JsonObject.of("file", file.name(), "src", origin);
        return file.description().getBoolean("isEntry", false) ? entry.put("isEntry", true) : entry;
    }

    private JsonObject chunk(OutputFile file) {
        JsonObject chunk = file.description();
        JsonObject metadata = chunk.getJsonObject("viteMetadata", new JsonObject());
        var entry = new JsonObject()
                .put("file", file.name())
                .put("name", chunk.getString("name"))
                .put("src", chunk.getString(SOURCE))
                .put("isEntry", chunk.getBoolean("isEntry"))
                .put("isDynamicEntry", chunk.getBoolean("isDynamicEntry"))
                .put("imports", keysOf(chunk.getJsonArray("imports")))
                .put("dynamicImports", keysOf(chunk.getJsonArray("dynamicImports")))
                .put(
                        "css",
                        new JsonArray(existing(metadata.getJsonArray("importedCss", new JsonArray()))
                                .toList()))
                .put("assets", metadata.getJsonArray("importedAssets"));
        entry.getMap()
                .values()
                .removeIf(value -> value == null || value.equals(false) || value.equals(new JsonArray()));
        return entry;
    }

    private JsonArray keysOf(JsonArray names) {
        return new JsonArray(existing(names).map(this::keyOf).toList());
    }

    /** An external import has no file, and a plugin may have removed one. */
    private Stream<String> existing(JsonArray names) {
        return names.stream().map(Object::toString).filter(keysByFile::containsKey);
    }

    private String keyOf(String name) {
        return keysByFile.getOrDefault(name, name);
    }
}
