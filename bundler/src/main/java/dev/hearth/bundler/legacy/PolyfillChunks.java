package dev.hearth.bundler.legacy;

import dev.hearth.bundler.bundle.Bundling;
import dev.hearth.bundler.bundle.Chunk;
import dev.hearth.bundler.files.BuildManifest;
import dev.hearth.bundler.files.Code;
import dev.hearth.bundler.files.OutputFile;
import dev.hearth.bundler.graph.BuildModule;
import dev.hearth.bundler.render.ChunkSet;
import dev.hearth.bundler.render.Minifier;
import dev.hearth.bundler.render.OutputLocations;
import dev.hearth.bundler.render.OutputParts;
import dev.hearth.protocol.settings.BuildOptions;
import io.vertx.core.json.JsonObject;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes the script that loads before a set of chunks: the polyfills that come with Hearth, then the project's own. */
record PolyfillChunks(
        OutputParts parts, OutputLocations locations, Lowering lowering, Map<String, BuildModule> ofProject) {
    private static final String TITLE = "polyfills";

    /** Gives the file's name, or null if nothing is needed. */
    @Nullable
    String add(List<String> specifiers, List<String> browsers, boolean isLegacy) {
        if (specifiers.isEmpty()) {
            return null;
        }
        JsonObject description = ChunkSet.describe(TITLE, Chunk.Role.ENTRY, "\0vite/legacy-polyfills")
                .put(BuildManifest.SOURCE, isLegacy ? "vite/legacy-polyfills-legacy" : "vite/legacy-polyfills");
        String pattern = ChunkSet.patternFor(Chunk.Role.ENTRY, TITLE, description, parts.services(), parts.output());
        String name = parts.drafts()
                .names()
                .reserve(isLegacy ? ChunkSet.forLegacy(pattern) : pattern, TITLE, "js", TITLE + isLegacy);
        List<OutputFile> own = specifiers.stream()
                .map(ofProject::get)
                .filter(Objects::nonNull)
                .map(module -> locations.standalone(new Bundling.Entry(TITLE, module), name, BuildOptions.Format.IIFE))
                .toList();
        List<OutputFile> scripts =
                new Minifier(parts.services(), parts.output(), List.of("esnext")).finish(own, BuildOptions.Format.IIFE);
        List<String> shipped = specifiers.stream()
                .filter(specifier -> !ofProject.containsKey(specifier))
                .toList();
        var text = new StringBuilder(new ShippedPolyfills(shipped).bundle(parts.services()));
        lowering.lower(scripts, browsers, Lowering.Form.SCRIPT)
                .chunks()
                .forEach(script -> text.append(script.code().text()));
        parts.drafts().add(new OutputFile(name, new OutputFile.Text(Code.of(text.toString())), description));
        return name;
    }
}
