package dev.hearth.gateway.graph;

import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.resolve.Resolution;
import io.vertx.core.Future;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Finds every package file that the project can import, beyond the modules that are loaded: on lazy routes, in workers
 * and on other pages. Bundling them all at first is what spares a lazy route a reload.
 */
@SuppressWarnings("deprecation")
public sealed class DependencyScanner permits PackageSurvey {
    private static final int CHUNK = 512;

    private final ModuleGraph graph;
    private final Services services;
    private final Supplier<Future<List<ModuleId>>> otherEntries;

    /** {@code otherEntries} gives the modules that the project's pages and its config start from. */
    public DependencyScanner(ModuleGraph graph, Services services, Supplier<Future<List<ModuleId>>> otherEntries) {
        this.graph = graph;
        this.services = services;
        this.otherEntries = otherEntries;
    }

    /** What loaded modules import, for certain. */
    Set<ModuleId> imported() {
        Set<ModuleId> files = new HashSet<>();
        for (ModuleNode node : graph.nodes()) {
            for (Target target : node.targets()) {
                if (target instanceof Target.Bundled bundled) {
                    files.add(bundled.file());
                }
            }
        }
        return files;
    }

    Future<Set<ModuleId>> run() {
        return otherEntries
                .get()
                .compose(entries -> graph.idle().compose(idle -> {
                    Set<ModuleId> files = imported();
                    Set<ModuleId> seen = new HashSet<>();
                    Deque<ModuleId> pending = new ArrayDeque<>();
                    for (ModuleNode node : graph.nodes()) {
                        seen.add(node.id());
                        if (!node.isLoaded() && !node.isBundle()) {
                            pending.add(node.id());
                        }
                    }
                    for (ModuleId entry : entries) {
                        if (services.settings().packages().bundles(entry)) {
                            files.add(entry);
                        } else if (seen.add(entry)) {
                            pending.add(entry);
                        }
                    }
                    return scanAll(pending, seen, files).map(files);
                }));
    }

    private Future<Void> scanAll(Deque<ModuleId> pending, Set<ModuleId> seen, Set<ModuleId> files) {
        if (pending.isEmpty()) {
            return Future.succeededFuture();
        }
        List<ModuleId> chunk = Stream.generate(pending::remove)
                .limit(Math.min(CHUNK, pending.size()))
                .toList();
        return services.scan(chunk)
                .compose(modules -> ResolvedModule.resolveAll(modules, services))
                .compose(modules -> {
                    modules.forEach(module -> follow(module, pending, seen, files));
                    return scanAll(pending, seen, files);
                });
    }

    private void follow(ResolvedModule resolved, Deque<ModuleId> pending, Set<ModuleId> seen, Set<ModuleId> files) {
        for (int i = 0; i < resolved.answers().size(); i++) {
            Reference reference = resolved.module().syntax().references().get(i);
            if (!(resolved.answers().get(i).resolution() instanceof Resolution.Found found)
                    || reference.kind() == Reference.Kind.URL
                    || found.id().path().startsWith(BuiltIns.PREFIX)
                    || found.id().path().endsWith(".d.ts")) {
                continue;
            }
            if (ResolvedModule.isBundled(
                    found.id(), reference, resolved.module().id(), services.settings())) {
                files.add(found.id());
            } else if (seen.add(found.id())) {
                pending.add(found.id());
            }
        }
    }
}
