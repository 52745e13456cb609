package dev.hearth.bundler.bundle;

import dev.hearth.bundler.files.Code;
import dev.hearth.bundler.graph.BuildGraph;
import dev.hearth.bundler.graph.BuildModule;
import dev.hearth.bundler.services.Services;
import dev.hearth.engines.esbuild.BuildPlugin;
import dev.hearth.engines.esbuild.Esbuild;
import dev.hearth.engines.esbuild.EsbuildException;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.settings.BuildOptions;
import dev.hearth.protocol.sourcemap.SourceMap;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.stream.Stream;

/** One run of esbuild, which shakes the modules of some entries and joins them into chunks that are ES modules. */
public final class Bundling {
    private static final List<String> FLAGS = List.of(
            "--bundle",
            "--format=esm",
            "--outdir=out",
            "--entry-names=entry.[name]",
            "--chunk-names=[name].[hash]",
            "--charset=utf8",
            "--legal-comments=inline",
            "--sources-content=false",
            "--tsconfig-raw={}",
            "--platform=neutral",
            "--external:" + Markers.EXTERNAL + "*");

    private static final int MOST_PASSES = 4;

    private final Services services;
    private final BuildGraph graph;
    private final Locations locations;

    /** An entry, and what its chunk is called. */
    public record Entry(String title, BuildModule module) {}

    public Bundling(Services services, BuildGraph graph, Locations locations) {
        this.services = services;
        this.graph = graph;
        this.locations = locations;
    }

    /** Unless it splits, each entry gets one chunk that holds all that it may ever load. */
    public List<Chunk> bundle(List<Entry> entries, boolean splits) {
        return bundle(entries, splits, BuildOptions.ManualChunks.NONE);
    }

    public List<Chunk> bundle(List<Entry> entries, boolean splits, BuildOptions.ManualChunks manual) {
        List<BuildModule> modules = entries.stream().map(Entry::module).toList();
        var order = new LoadOrder(modules);
        var stage = new Stage(services, graph, locations, order, splits);
        Defines defines = Defines.of(services.settings().page().define());
        List<String> flags = new ArrayList<>(FLAGS);
        flags.addAll(defines.flags());
        flags.add("--splitting=" + splits);
        // Bundling renames too.
        flags.add("--keep-names=" + services.options().scriptFlags().contains("--keep-names"));
        if (services.options().sourceMaps() != BuildOptions.SourceMaps.NONE) {
            flags.add("--sourcemap=external");
        }
        Map<String, String> files = stage.files(modules, defines);
        flags.addAll(stage.directFlags());
        var groups = new ChunkGroups();
        if (splits) {
            groups.addManual(manual, order.modules(), services);
        }
        var unreached = new UnreachedChunks();
        List<Chunk> chunks;
        boolean isSettled;
        int passes = 0;
        do {
            Map<String, String> groupEntries = groups.entries(stage);
            files.putAll(groupEntries);
            List<Esbuild.Entry> entryPoints = Stream.concat(
                            modules.stream().map(stage::of), groupEntries.keySet().stream())
                    .map(file -> new Esbuild.Entry("", file))
                    .toList();
            chunks = new ChunkReader(graph, order, entries, services.options().strictEntries())
                    .read(outputsOf(run(files, entryPoints, flags), stage));
            boolean hasEmptiedEntries = unreached.emptyEntries(chunks, files);
            chunks = UnreachedChunks.without(chunks);
            boolean hasLateSetUps = splits && groups.addLateSetUps(chunks, order, stage.uses());
            isSettled = !hasEmptiedEntries && !hasLateSetUps;
        } while (!isSettled && ++passes < MOST_PASSES);
        groups.name(chunks);
        if (services.options().minify() && services.options().library() == null) {
            InternalExports.shorten(chunks);
        }
        return chunks;
    }

    private Esbuild.Built run(Map<String, String> files, List<Esbuild.Entry> entryPoints, List<String> flags) {
        var faults = new BundlingFaults(services, graph);
        try {
            var folder = TemporaryFolder.create();
            try {
                write(files, folder);
                Esbuild.Built built = services.esbuild()
                        .build(folder.path(), entryPoints, flags, BuildPlugin.NONE)
                        .await();
                built.warnings().forEach(faults::warn);
                return built;
            } finally {
                // Deleting a file for each module takes a while, and the passes that follow leave a core free.
                services.inBackground(folder::close);
            }
        } catch (EsbuildException refusal) {
            throw new DiagnosticException(faults.explain(refusal.first()));
        } catch (IOException e) {
            throw new DiagnosticException(
                    System.getProperty("java.io.tmpdir"),
                    "cannot write temporary files: " + e,
                    "free some space there.");
        }
    }

    private static void write(Map<String, String> files, TemporaryFolder folder) throws IOException {
        for (Map.Entry<String, String> file : files.entrySet()) {
            try (var out = new java.io.FileOutputStream(new File(folder.path().toFile(), file.getKey()))) {
                out.write(Bytes.of(file.getValue()).array());
            }
        }
    }

    private static Map<String, Code> outputsOf(Esbuild.Built built, Stage stage) {
        Map<String, String> texts = new TreeMap<>();
        built.files()
                .forEach(file -> texts.put(
                        file.path().getFileName().toString(), file.contents().text()));
        Map<String, Code> outputs = new TreeMap<>();
        texts.forEach((name, text) -> {
            for (MatchResult missing :
                    Markers.find(name.endsWith(".js") ? text : "", Markers.MISSING, "\\((\\d+)\\)")) {
                throw new DiagnosticException(stage.linker().missing(Integer.parseInt(missing.group(1))));
            }
            String map = texts.get(name + ".map");
            if (name.endsWith(".js")) {
                outputs.put(name, new Code(text, map == null ? null : stage.withSources(SourceMap.parse(map))));
            }
        });
        return outputs;
    }
}
