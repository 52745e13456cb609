package dev.hearth.bundler.render;

import dev.hearth.bundler.bundle.Chunk;
import dev.hearth.bundler.files.BuildManifest;
import dev.hearth.bundler.files.FileNames;
import dev.hearth.bundler.graph.BuildModule;
import dev.hearth.bundler.services.Services;
import dev.hearth.protocol.settings.BuildOptions;
import dev.hearth.protocol.settings.BuildOptions.Computed;
import dev.hearth.protocol.settings.BuildOptions.Format;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Chunks under their file names. The same chunks make a second set for old browsers. */
public record ChunkSet(Map<Chunk, String> names, Format format, Audience audience) {
    /** Who runs the set. */
    public enum Audience {
        ALL,
        /** Old browsers must be kept from running it, as they get a set of their own. */
        MODERN,
        LEGACY
    }

    static ChunkSet name(
            List<Chunk> chunks, Audience audience, Services services, BuildOptions.Output output, FileNames fileNames) {
        Map<Chunk, String> names = new LinkedHashMap<>();
        for (Chunk chunk : chunks) {
            if (chunk.needsFile()) {
                String usual = patternFor(chunk.role(), chunk.title(), describe(chunk, services), services, output);
                String pattern = audience == Audience.LEGACY ? forLegacy(usual) : usual;
                names.put(chunk, fileNames.reserve(pattern, chunk.title(), "js", chunk.identity() + audience));
            }
        }
        return new ChunkSet(names, output.format(), audience);
    }

    public static String forLegacy(String pattern) {
        return pattern.contains("[name]")
                ? pattern.replaceFirst("(.*)\\[name]", "$1[name]-legacy")
                : pattern.replaceFirst("(\\.[^./]*)?$", "-legacy$1");
    }

    public static String patternFor(
            Chunk.Role role, String title, JsonObject description, Services services, BuildOptions.Output output) {
        boolean isEntry = role == Chunk.Role.ENTRY;
        String pattern = services.compute(
                isEntry ? output.fileNames().entries() : output.fileNames().chunks(), description);
        BuildOptions.Library library = services.options().library();
        if (!pattern.isEmpty() || library == null) {
            return pattern;
        }
        String format = output.format().name().toLowerCase(Locale.ROOT);
        String extension = extensionFor(output.format(), library.isModulePackage());
        Computed fileName = library.fileName();
        if (!isEntry) {
            return "[name]-[hash]" + extension;
        }
        if (fileName.function() != null) {
            return services.compute(fileName, format, title);
        }
        boolean namesFormat = output.format() == Format.UMD || output.format() == Format.IIFE;
        return (fileName.text().isEmpty() ? "[name]" : fileName.text()) + (namesFormat ? "." + format : "") + extension;
    }

    /** So that Node takes each file of the package for what it is. */
    private static String extensionFor(Format format, boolean isModulePackage) {
        return switch (format) {
            case ES -> isModulePackage ? ".js" : ".mjs";
            case CJS, UMD -> isModulePackage ? ".cjs" : ".js";
            case IIFE -> ".js";
        };
    }

    /** What Rollup tells of a chunk before it has a name. */
    static JsonObject describe(Chunk chunk, Services services) {
        BuildModule facade = chunk.facade();
        JsonObject description = describe(
                        chunk.title(),
                        chunk.role(),
                        facade == null ? null : facade.id().toString())
                .put("exports", new JsonArray(chunk.exports()))
                .put(
                        "moduleIds",
                        new JsonArray(chunk.lengths().keySet().stream()
                                .map(module -> module.id().toString())
                                .toList()));
        return facade == null
                ? description
                : description.put(BuildManifest.SOURCE, facade.id().relativeTo(services.root()));
    }

    /** For a chunk that imports nothing. */
    public static JsonObject describe(String title, Chunk.Role role, @Nullable String facadeId) {
        return new JsonObject()
                .put("type", "chunk")
                .put("name", title)
                .put("isEntry", role == Chunk.Role.ENTRY)
                .put("isDynamicEntry", role == Chunk.Role.LAZY)
                .put("facadeModuleId", facadeId)
                .put("exports", new JsonArray())
                .put("moduleIds", new JsonArray())
                .put("modules", new JsonObject())
                .put("imports", new JsonArray())
                .put("dynamicImports", new JsonArray());
    }

    public Optional<String> nameOf(Chunk chunk) {
        return Optional.ofNullable(names.get(chunk));
    }

    /** Without those that need no file. */
    public List<String> namesOf(Collection<Chunk> chunks) {
        return chunks.stream().map(names::get).filter(Objects::nonNull).toList();
    }
}
