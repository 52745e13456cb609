package dev.hearth.bundler;

import dev.hearth.bundler.bundle.Bundling;
import dev.hearth.bundler.bundle.Chunk;
import dev.hearth.bundler.files.BuildManifest;
import dev.hearth.bundler.files.Drafts;
import dev.hearth.bundler.files.FileNames;
import dev.hearth.bundler.files.OutputFile;
import dev.hearth.bundler.files.SourceMapFiles;
import dev.hearth.bundler.graph.BuildGraph;
import dev.hearth.bundler.legacy.LegacyBuild;
import dev.hearth.bundler.page.PageWriter;
import dev.hearth.bundler.page.SourcePage;
import dev.hearth.bundler.plugins.OutputHooks;
import dev.hearth.bundler.render.ChunkSet;
import dev.hearth.bundler.render.Minifier;
import dev.hearth.bundler.render.OutputLocations;
import dev.hearth.bundler.render.OutputParts;
import dev.hearth.bundler.services.Services;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.settings.BuildOptions;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Makes the files of one output from the loaded graph, in memory. */
final class OutputBuild {
    private final Services services;
    private final BuildOptions.Output output;
    private final BuildGraph graph;
    private final OutputHooks hooks;
    private final @Nullable LegacyBuild legacy;
    private final OutputParts parts;
    private final OutputLocations locations;
    private final Map<String, Set<String>> pageAssets = new HashMap<>();

    OutputBuild(
            Services services,
            BuildOptions.Output output,
            BuildGraph graph,
            OutputHooks hooks,
            @Nullable LegacyBuild legacy) {
        this.services = services;
        this.output = output;
        this.graph = graph;
        this.hooks = hooks;
        this.legacy = legacy;
        this.parts = OutputParts.of(services, output);
        this.locations = new OutputLocations(parts, graph, hooks);
    }

    List<OutputFile> build(Inputs inputs, Bundler.Listener listener) {
        listener.began("Bundling");
        List<Chunk> chunks = inputs.scripts().isEmpty()
                ? List.of()
                : new Bundling(services, graph, locations)
                        .bundle(inputs.scripts(), output.splitting(), output.manualChunks());
        parts.collectStyles(chunks);
        inputs.sheets().forEach(locations::addEntrySheet);
        inputs.assets().forEach(locations::addEntryAsset);
        ChunkSet set = parts.name(
                legacy == null || legacy.hasModernChunks() ? chunks : List.of(),
                legacy == null ? ChunkSet.Audience.ALL : legacy.modernAudience());
        List<OutputFile> linked = link(set);
        listener.began("Minifying");
        List<OutputFile> minified = new Minifier(
                        services, output, legacy == null ? services.options().targets() : legacy.modernTargets())
                .finish(linked, output.format());
        minified.forEach(chunk -> parts.drafts().add(parts.withBanner(chunk)));
        if (legacy != null) {
            listener.began("Compiling for old browsers");
        }
        LegacyBuild.Rendered forOld =
                legacy == null ? null : legacy.render(chunks, linked, this::link, parts, locations);
        inputs.pages().forEach(page -> addPage(page, chunks, set, forOld));
        minified.forEach(this::addPageAssets);
        return finish();
    }

    /** The manifest lists what a page names under the page's entry. */
    private void addPageAssets(OutputFile chunk) {
        JsonObject metadata = chunk.description().getJsonObject("viteMetadata");
        Path publicDir = services.settings().page().publicDir();
        for (String name : pageAssets.getOrDefault(chunk.name(), Set.of())) {
            boolean isPublic = publicDir != null && Files.exists(publicDir.resolve(name));
            if (!isPublic && !metadata.getJsonArray("importedAssets").contains(name)) {
                metadata.put(
                        "importedAssets",
                        new JsonArray()
                                .addAll(metadata.getJsonArray("importedAssets"))
                                .add(name));
            }
        }
    }

    private List<OutputFile> link(ChunkSet set) {
        List<OutputFile> rendered = hooks.render(parts.link(set), output, locations.emitted());
        if (hooks.replaceStyles(graph)) {
            parts.stylesheets().write();
        }
        return rendered;
    }

    private void addPage(SourcePage page, List<Chunk> chunks, ChunkSet set, LegacyBuild.@Nullable Rendered forOld) {
        var writer = new PageWriter(page, parts, locations);
        Chunk entry = chunks.stream()
                .filter(chunk -> chunk.role() == Chunk.Role.ENTRY && chunk.facade() == page.entry())
                .findFirst()
                .orElse(null);
        List<String> tags = entry == null ? List.of() : writer.scriptTags(entry, set);
        if (entry != null && legacy != null && forOld != null) {
            tags = legacy.scriptTags(forOld, entry, tags, writer);
        }
        OutputFile file = OutputFile.ofText(page.name(), writer.write(entry, tags));
        if (entry != null) {
            set.nameOf(entry).ifPresent(name -> pageAssets.put(name, writer.assets()));
        }
        file.description().put("page", FilePaths.slashed(services.root().resolve(page.name())));
        parts.drafts().add(file);
    }

    private List<OutputFile> finish() {
        Drafts.Finished finished = parts.drafts().finish();
        List<OutputFile> files = SourceMapFiles.addTo(
                finished.files(), services.options().sourceMaps(), services.root(), output.folder());
        String manifest = services.options().manifest();
        OutputFile draft =
                manifest == null ? null : OutputFile.ofText(FileNames.checked(manifest), BuildManifest.of(files));
        Optional.ofNullable(draft).ifPresent(files::add);
        Map<String, String> emitted = new HashMap<>(locations.emitted());
        emitted.replaceAll((reference, name) -> finished.hashes().fill(name));
        List<OutputFile> generated = hooks.generate(files, output, emitted);
        // Plugins may read or change the manifest. If they left it alone, it follows what they did to other files.
        return generated.stream()
                .map(file -> file.equals(draft) ? OutputFile.ofText(file.name(), BuildManifest.of(generated)) : file)
                .toList();
    }
}
