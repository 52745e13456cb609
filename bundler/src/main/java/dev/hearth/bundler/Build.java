package dev.hearth.bundler;

import dev.hearth.bundler.bundle.Bundling;
import dev.hearth.bundler.files.OutputFile;
import dev.hearth.bundler.graph.BuildGraph;
import dev.hearth.bundler.graph.BuildModule;
import dev.hearth.bundler.legacy.LegacyBuild;
import dev.hearth.bundler.plugins.OutputHooks;
import dev.hearth.bundler.saved.BuildResult;
import dev.hearth.bundler.saved.SavedBuild;
import dev.hearth.bundler.services.Services;
import dev.hearth.bundler.write.OutputFolder;
import dev.hearth.bundler.write.OutputGuard;
import dev.hearth.bundler.write.PublicFiles;
import dev.hearth.bundler.write.SizeTable;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.settings.BuildOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One build from start to end. Nothing is written until every output is whole. */
final class Build {
    private final Services services;
    private final Bundler.Listener listener;
    private final OutputHooks hooks;
    private final SavedBuild saved;
    private final long startedAtMillis = System.currentTimeMillis();
    private BuildGraph graph;

    Build(Services services, Bundler.Listener listener, @Nullable Path cacheFolder) {
        this.services = services;
        this.listener = listener;
        this.graph = new BuildGraph(services, true);
        this.hooks = new OutputHooks(services);
        this.saved = new SavedBuild(services, cacheFolder);
    }

    void run() {
        Optional<BuildResult> last = saved.take();
        if (last.isPresent()) {
            services.terminal().info("Nothing has changed since the last build.");
            deliver(last.get());
            return;
        }
        hooks.start();
        BuildResult result;
        try {
            result = new BuildResult(makeEitherWay(), sources());
        } catch (DiagnosticException failure) {
            hooks.end(failure.diagnostic());
            throw failure;
        } finally {
            listener.ended();
        }
        deliver(result);
        saved.save(result);
    }

    private void deliver(BuildResult result) {
        Map<Path, List<OutputFile>> byFolder = result.byFolder();
        Set<Path> made = new HashSet<>();
        byFolder.forEach((folder, files) -> files.forEach(file -> made.add(folder.resolve(file.name()))));
        write(List.copyOf(byFolder.entrySet()), new OutputGuard(services, result::sources, made, startedAtMillis));
        byFolder.forEach((folder, files) -> SizeTable.print(files, folder, services));
    }

    /** There are direct scripts only where no plugin runs, so a second try repeats nothing that has effects. */
    private Map<Path, List<OutputFile>> makeEitherWay() {
        try {
            return make();
        } catch (DiagnosticException failure) {
            if (!graph.hasDirectScripts()) {
                throw failure;
            }
            graph = new BuildGraph(services, false);
            return make();
        }
    }

    private Map<Path, List<OutputFile>> make() {
        Inputs inputs = Inputs.read(services, graph, hooks);
        String legacyOptions = services.options().legacy();
        LegacyBuild legacy = legacyOptions == null ? null : new LegacyBuild(legacyOptions, services, graph);
        hooks.follow(graph);
        hooks.addEmittedChunks(graph);
        do {
            graph.load(listener::loaded);
        } while (hooks.addEmittedChunks(graph));
        hooks.loaded(
                graph, inputs.scripts().stream().map(Bundling.Entry::module).toList());
        saved.stampReads();
        Map<Path, List<OutputFile>> byFolder = new LinkedHashMap<>();
        for (BuildOptions.Output output : services.options().outputs()) {
            List<OutputFile> files = new OutputBuild(services, output, graph, hooks, legacy).build(inputs, listener);
            byFolder.merge(output.folder(), files, (earlier, later) -> List.copyOf(byName(earlier, later)));
        }
        return byFolder;
    }

    /** Each folder stays open until the last hook has run, so that a plugin that fails then takes them all back. */
    private void write(List<Map.Entry<Path, List<OutputFile>>> remaining, OutputGuard guard) {
        if (remaining.isEmpty()) {
            for (int i = 0; i < services.options().outputs().size(); i++) {
                hooks.written(i);
            }
            hooks.end(null);
            return;
        }
        Path path = remaining.get(0).getKey();
        try (var folder = new OutputFolder(path)) {
            Collection<OutputFile> files =
                    byName(PublicFiles.list(services, path), remaining.get(0).getValue());
            folder.write(files, guard.staleFiles(path, files));
            write(remaining.subList(1, remaining.size()), guard);
            folder.keep();
        } catch (IOException e) {
            throw new DiagnosticException(
                    path.toString(),
                    "cannot write the output: " + e,
                    "check the folder's permissions, and that the disk has room.");
        }
    }

    /** The later file wins a name. */
    private static Collection<OutputFile> byName(List<OutputFile> earlier, List<OutputFile> later) {
        Map<String, OutputFile> files = new LinkedHashMap<>();
        Stream.concat(earlier.stream(), later.stream()).forEach(file -> files.put(file.name(), file));
        return files.values();
    }

    private List<Path> sources() {
        Stream<Path> modules = graph.modules().stream()
                .map(BuildModule::id)
                .filter(ModuleId::isFile)
                .map(ModuleId::file);
        Stream<Path> inputs = services.options().inputs().stream()
                .map(input -> services.root()
                        .resolve(input.specifier().replace("\0", ""))
                        .normalize());
        return Stream.of(modules, inputs, services.includedFiles(), Stream.of(services.root()))
                .flatMap(paths -> paths)
                .toList();
    }
}
