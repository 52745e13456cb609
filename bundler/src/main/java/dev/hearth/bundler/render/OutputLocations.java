package dev.hearth.bundler.render;

import dev.hearth.bundler.bundle.Bundling;
import dev.hearth.bundler.bundle.Chunk;
import dev.hearth.bundler.bundle.Locations;
import dev.hearth.bundler.bundle.Markers;
import dev.hearth.bundler.files.Assets;
import dev.hearth.bundler.files.Location;
import dev.hearth.bundler.files.OutputFile;
import dev.hearth.bundler.graph.BuildGraph;
import dev.hearth.bundler.graph.BuildModule;
import dev.hearth.bundler.graph.Target;
import dev.hearth.bundler.plugins.OutputHooks;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.module.ScriptText;
import dev.hearth.protocol.settings.BuildOptions;
import dev.hearth.protocol.settings.BuildOptions.Format;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Names each file that is referred to, and has it made if the reference survives. */
public final class OutputLocations implements Locations {
    private static final Pattern OWN_URL_AS_BASE = Pattern.compile("(?<=, ?)import\\.meta\\.url(?=\\))");

    private final OutputParts parts;
    private final BuildGraph graph;
    private final OutputHooks hooks;
    private final Map<Target.Worker, Location> workers = new HashMap<>();
    private final Map<String, String> emitted = new HashMap<>();

    public OutputLocations(OutputParts parts, BuildGraph graph, OutputHooks hooks) {
        this.parts = parts;
        this.graph = graph;
        this.hooks = hooks;
        emitted.putAll(hooks.emittedAssets());
        parts.assets().knowEmitted(emitted);
        for (OutputHooks.EmittedChunk chunk : hooks.emittedChunks()) {
            String name = offerScript(chunk.module(), chunk.title(), chunk.fileName(), Format.ES);
            parts.drafts().want(name);
            emitted.put(chunk.reference(), name);
        }
    }

    /** The name of each file that a plugin has emitted, by its reference. */
    public Map<String, String> emitted() {
        return emitted;
    }

    @Override
    public Location emitted(String reference) {
        String name = emitted.get(reference);
        if (name == null) {
            throw new DiagnosticException(
                    "import.meta.ROLLUP_FILE_URL_" + reference,
                    "no plugin has emitted this file",
                    "correct the plugin that wrote it.");
        }
        return new Location.File(name);
    }

    @Override
    public Optional<Location> of(Target target, Assets.Inlining inlining) {
        if (target instanceof Target.Asset asset) {
            return Optional.of(parts.assets().locate(asset.file().file(), inlining));
        }
        if (target instanceof Target.Stylesheet sheet) {
            return Optional.of(new Location.File(
                    parts.stylesheets().ownFileOf(sheet.module(), sheet.module().title(), false)));
        }
        if (target instanceof Target.Worker worker) {
            Format format = worker.isClassic() ? Format.IIFE : Format.ES;
            return Optional.of(workers.computeIfAbsent(
                    worker,
                    unused -> new Location.File(offerScript(
                            worker.module(), worker.module().title(), workerPattern(worker.module()), format))));
        }
        return Optional.empty();
    }

    @Override
    public String inlineSheet(BuildModule module) {
        return parts.stylesheets().expressionFor(module);
    }

    @Override
    public String inlineWorker(BuildModule module) {
        OutputFile script = finished(new Bundling.Entry(module.title(), module), module.key() + ".js", Format.ES);
        return "URL.createObjectURL(new Blob([" + textOf(script) + "], { type: \"text/javascript\" }))";
    }

    @Override
    public String inlineSharedWorker(BuildModule module) {
        OutputFile script = finished(new Bundling.Entry(module.title(), module), module.key() + ".js", Format.ES);
        return "\"data:text/javascript;charset=utf-8,\" + encodeURIComponent(" + textOf(script) + ")";
    }

    /** No URL can be relative to a blob or a data URL, so the page tells the worker where the output is. */
    private static String textOf(OutputFile worker) {
        String root = "\" + JSON.stringify(new URL(" + Markers.urlOf(new Location.File("")) + ", location.href)) + \"";
        return OWN_URL_AS_BASE
                .matcher(ScriptText.quote(worker.code().text()))
                .replaceAll(Matcher.quoteReplacement(root));
    }

    /** A file that a back end names by its path in the manifest. */
    public void addEntryAsset(Path file) {
        if (parts.assets().locate(file, Assets.Inlining.NEVER) instanceof Location.File copy) {
            parts.drafts().want(copy.name());
        }
    }

    public void addEntrySheet(Bundling.Entry entry) {
        parts.drafts()
                .want(parts.stylesheets()
                        .ownFileOf(
                                entry.module(), entry.title().replaceFirst("\\.(p?css|s[ac]ss|less|styl)$", ""), true));
    }

    /** A module with all that it imports as one linked chunk, which shares nothing with any other. */
    public OutputFile standalone(Bundling.Entry entry, String name, Format format) {
        Chunk chunk = new Bundling(parts.services(), graph, this)
                .bundle(List.of(entry), false)
                .get(0);
        OutputFile linked = parts.link(new ChunkSet(Map.of(chunk, name), format, ChunkSet.Audience.ALL))
                .get(0);
        linked.description().put("isEntry", false);
        return linked;
    }

    private @Nullable String workerPattern(BuildModule worker) {
        BuildOptions.Computed pattern = parts.services().options().workerFileNames();
        return pattern == null
                ? null
                : parts.services()
                        .compute(
                                pattern,
                                ChunkSet.describe(
                                        worker.title(),
                                        Chunk.Role.ENTRY,
                                        worker.id().toString()));
    }

    private String offerScript(BuildModule module, String title, @Nullable String fixedName, Format format) {
        JsonObject description =
                ChunkSet.describe(title, Chunk.Role.SHARED, module.id().toString());
        String pattern = fixedName != null
                ? fixedName
                : ChunkSet.patternFor(Chunk.Role.SHARED, title, description, parts.services(), parts.output());
        String name = parts.drafts().names().reserve(pattern, title, "js", module.name() + " " + format);
        parts.drafts().offer(name, () -> parts.drafts().add(finished(new Bundling.Entry(title, module), name, format)));
        return name;
    }

    private OutputFile finished(Bundling.Entry entry, String name, Format format) {
        List<OutputFile> linked = hooks.render(List.of(standalone(entry, name, format)), parts.output(), emitted);
        return new Minifier(
                        parts.services(),
                        parts.output(),
                        parts.services().options().targets())
                .finish(linked, format)
                .get(0);
    }
}
