package dev.hearth.gateway.graph;

import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.module.CompiledModule;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.resolve.Resolution;
import dev.hearth.protocol.resolve.ResolveMessages.Answer;
import dev.hearth.protocol.resolve.ResolveMessages.Question;
import io.vertx.core.Future;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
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

    /** @param isComplete whether no plugin is likely to add an import to these */
    record Skimmed(Set<ModuleId> files, boolean isComplete) {}

    /** Reads all sources by pattern, whatever is loaded, so it can start at once and gives every checkout the same. */
    Future<Skimmed> skim() {
        return otherEntries.get().compose(entries -> {
            var walk = new Walk(services::skim, services::resolveQuickly);
            graph.nodes().stream()
                    .filter(node -> node.isRoot() && !node.isBundle())
                    .forEach(node -> walk.reach(node.id()));
            entries.forEach(walk::enter);
            return walk.finish().map(files -> new Skimmed(files, walk.isComplete));
        });
    }

    /** Goes on from the loaded modules, and with plugins. */
    Future<Set<ModuleId>> run() {
        return otherEntries
                .get()
                .compose(entries -> graph.idle().compose(idle -> {
                    var walk = new Walk(services::scan, services::resolve);
                    walk.files.addAll(imported());
                    for (ModuleNode node : graph.nodes()) {
                        if (node.isLoaded() || node.isBundle()) {
                            walk.seen.add(node.id());
                        } else {
                            walk.reach(node.id());
                        }
                    }
                    entries.forEach(walk::enter);
                    return walk.finish();
                }));
    }

    private final class Walk {
        private final Function<List<ModuleId>, Future<List<CompiledModule>>> scan;
        private final Function<List<Question>, Future<List<Answer>>> resolver;
        private final Set<ModuleId> files = new HashSet<>();
        private final Set<ModuleId> seen = new HashSet<>();
        private final Deque<ModuleId> pending = new ArrayDeque<>();
        private boolean isComplete = true;

        Walk(
                Function<List<ModuleId>, Future<List<CompiledModule>>> scan,
                Function<List<Question>, Future<List<Answer>>> resolver) {
            this.resolver = resolver;
            this.scan = scan;
        }

        void enter(ModuleId entry) {
            if (services.settings().packages().bundles(entry)) {
                files.add(entry);
            } else {
                reach(entry);
            }
        }

        void reach(ModuleId id) {
            if (seen.add(id)) {
                pending.add(id);
            }
        }

        Future<Set<ModuleId>> finish() {
            if (pending.isEmpty()) {
                return Future.succeededFuture(files);
            }
            List<ModuleId> chunk = Stream.generate(pending::remove)
                    .limit(Math.min(CHUNK, pending.size()))
                    .toList();
            return scan.apply(chunk)
                    .compose(modules -> ResolvedModule.resolveAll(modules, resolver))
                    .compose(modules -> {
                        modules.forEach(this::follow);
                        return finish();
                    });
        }

        private void follow(ResolvedModule resolved) {
            CompiledModule module = resolved.module();
            isComplete &= !module.syntax().has(ModuleSyntax.Trait.UNREPEATABLE);
            for (int i = 0; i < resolved.answers().size(); i++) {
                Reference reference = module.syntax().references().get(i);
                if (!(resolved.answers().get(i).resolution() instanceof Resolution.Found found)
                        || reference.kind() == Reference.Kind.URL
                        || found.id().path().startsWith(BuiltIns.PREFIX)
                        || found.id().path().endsWith(".d.ts")) {
                    continue;
                }
                if (ResolvedModule.isBundled(found.id(), reference, module.id(), services.settings())) {
                    files.add(found.id());
                } else {
                    reach(found.id());
                }
            }
        }
    }
}
