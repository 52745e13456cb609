package dev.hearth.bundler;

import dev.hearth.bundler.bundle.Bundling;
import dev.hearth.bundler.graph.BuildGraph;
import dev.hearth.bundler.graph.BuildModule;
import dev.hearth.bundler.page.PageReader;
import dev.hearth.bundler.page.SourcePage;
import dev.hearth.bundler.plugins.OutputHooks;
import dev.hearth.bundler.services.Services;
import dev.hearth.protocol.module.FileKinds;
import dev.hearth.protocol.settings.BuildOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * What the config names as its entries, by kind.
 *
 * @param scripts those of the pages too
 */
record Inputs(List<SourcePage> pages, List<Bundling.Entry> scripts, List<Bundling.Entry> sheets, List<Path> assets) {
    /** Adds them to the graph. */
    static Inputs read(Services services, BuildGraph graph, OutputHooks hooks) {
        var inputs = new Inputs(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        Set<Object> seen = new HashSet<>();
        for (BuildOptions.Input input : services.options().inputs()) {
            if (!input.specifier().endsWith(".html")) {
                BuildModule module = graph.addEntry(input.specifier());
                if (module.id().isFile()
                        && module.id().query().isEmpty()
                        && FileKinds.ASSETS.contains(module.id().extension())) {
                    inputs.assets.add(module.id().file());
                } else if (seen.add(module)) {
                    (FileKinds.STYLES.contains(module.id().extension()) ? inputs.sheets : inputs.scripts)
                            .add(new Bundling.Entry(input.name(), module));
                }
                continue;
            }
            services.noteReads(
                    List.of(services.root().resolve(input.specifier()).normalize()));
            Path file = pageAt(input.specifier(), services.root());
            if (seen.add(file)) {
                SourcePage page = PageReader.read(file, services, graph, hooks);
                inputs.pages.add(page);
                Optional.ofNullable(page.entry())
                        .ifPresent(entry -> inputs.scripts.add(new Bundling.Entry(input.name(), entry)));
            }
        }
        return inputs;
    }

    /** A leading slash may mean the root. An absolute path may lead to the root through a link. */
    private static Path pageAt(String written, Path root) {
        Path file = root.resolve(written).normalize();
        if (written.startsWith("/") && !Files.exists(file)) {
            return root.resolve(written.substring(1)).normalize();
        }
        try {
            return file.startsWith(root) ? file : file.toRealPath();
        } catch (IOException missing) {
            return file;
        }
    }
}
