package dev.hearth.gateway.graph;

import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.Reference;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Loads all that some modules import, as fast as imports are found, and then the packages among it. */
public final class Crawler {
    private final ModuleGraph graph;
    private final Packages packages;

    /** Which references are followed. */
    public enum Reach {
        /** What must be there before the modules can run. */
        STATIC,
        /** Lazy routes and workers too. */
        ALL
    }

    public Crawler(ModuleGraph graph, Packages packages) {
        this.graph = graph;
        this.packages = packages;
    }

    /** Gives the starting modules and all that they reach, bundles' modules included. */
    public Future<Set<ModuleNode>> crawl(Collection<ModuleNode> starts, Reach reach) {
        return new Walk(reach, node -> true).from(starts);
    }

    /** As {@link #crawl}, but passes over what was loaded before, so that it costs only what is new. */
    public Future<Set<ModuleNode>> crawlNew(Collection<ModuleNode> starts) {
        return new Walk(Reach.STATIC, node -> !node.isLoaded() || node.fault() != null).from(starts);
    }

    private final class Walk {
        private final Reach reach;
        private final Predicate<ModuleNode> isWanted;
        private final Set<ModuleNode> found = new LinkedHashSet<>();
        private final Set<ModuleId> toBundle = new HashSet<>();
        private final Set<ModuleId> toFollow = new LinkedHashSet<>();
        private final Deque<ModuleNode> ready = new ArrayDeque<>();
        private final Promise<Set<ModuleNode>> result = Promise.promise();
        private int loading;

        Walk(Reach reach, Predicate<ModuleNode> isWanted) {
            this.reach = reach;
            this.isWanted = isWanted;
        }

        Future<Set<ModuleNode>> from(Collection<ModuleNode> starts) {
            int generation = packages.generation();
            starts.forEach(this::visit);
            advance();
            return result.future()
                    .compose(nodes -> generation == packages.generation()
                            ? Future.succeededFuture(nodes)
                            : new Walk(reach, isWanted).from(starts));
        }

        private void visit(ModuleNode node) {
            if (!found.add(node)) {
                return;
            }
            Future<Void> loaded = graph.load(node);
            if (loaded.succeeded()) {
                ready.add(node);
            } else {
                after(loaded, () -> ready.add(node));
            }
        }

        private void after(Future<?> work, Runnable then) {
            loading++;
            work.onFailure(result::tryFail).onSuccess(done -> {
                loading--;
                then.run();
                advance();
            });
        }

        private void advance() {
            while (!ready.isEmpty()) {
                expand(ready.remove());
            }
            if (loading > 0) {
                return;
            }
            if (toBundle.isEmpty()) {
                result.tryComplete(found);
                return;
            }
            List<ModuleId> files = List.copyOf(toBundle);
            List<ModuleId> followed = List.copyOf(toFollow);
            toBundle.clear();
            toFollow.clear();
            after(
                    packages.ensure(files),
                    () -> followed.stream()
                            .map(packages::moduleFor)
                            .filter(isWanted)
                            .forEach(this::visit));
        }

        private void expand(ModuleNode node) {
            if (node.fault() != null) {
                // Its targets are those of its last good version.
                return;
            }
            List<Reference> references = node.syntax().references();
            for (int i = 0; i < node.targets().size(); i++) {
                boolean isFollowed =
                        reach == Reach.ALL || references.get(i).kind().isStatic();
                if (node.targets().get(i) instanceof Target.Bundled bundled) {
                    if (toBundle.add(bundled.file())) {
                        packages.foresee(bundled.file());
                    }
                    if (isFollowed) {
                        toFollow.add(bundled.file());
                    }
                } else if (isFollowed
                        && node.targets().get(i) instanceof Target.Module module
                        && isWanted.test(module.node())) {
                    visit(module.node());
                }
            }
        }
    }
}
