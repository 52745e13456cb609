package dev.hearth.gateway.graph;

import dev.hearth.gateway.graph.BundlePlan.Layer;
import dev.hearth.gateway.saved.GraphContents;
import dev.hearth.protocol.bus.Futures;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.transform.TransformMessages.Bundle;
import io.vertx.core.Future;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The package bundles in use, and which of their modules stands for each package file.
 *
 * <p>No file may exist twice on a page. Bundles are made as pages need them, by a {@link BundlePlan}. If two would hold
 * the same file after all, everything goes into one. Where one of the two was in use, that is a new generation, for
 * which pages reload. Old modules stay in the graph, and servable.
 */
public final class Packages {
    private static final Pattern STUB = Pattern.compile("(?:import\\s*[\"'][^\"']+[\"']|//.*+|[\\s;]++)*+");
    private static final int LONGEST_STUB = 4096;

    private final ModuleGraph graph;
    private final Services services;
    private final DependencyScanner scanner;
    private final BundlePlan plan;
    private final Watches watches;
    private final Runnable onNewGeneration;
    private final Map<ModuleId, ModuleNode> modules = new HashMap<>();
    private final List<Made> bundles = new ArrayList<>();
    private final Set<ModuleId> unbundled = new HashSet<>();
    private final Set<ModuleId> foreseen = new HashSet<>();
    private final Map<Layer, Begun> begun = new HashMap<>();
    private Future<?> lastWork = Future.succeededFuture();
    private @Nullable Bundle failure;
    private int generation;
    private boolean isPlanWrong;

    private record Made(Set<ModuleId> provided, Bundle bundle) {}

    private record Begun(long changes, Future<Bundle> bundle) {}

    public Packages(
            ModuleGraph graph,
            Services services,
            DependencyScanner scanner,
            Watches watches,
            Runnable onNewGeneration) {
        this.graph = graph;
        this.services = services;
        this.scanner = scanner;
        this.plan = new BundlePlan(scanner, services);
        this.watches = watches;
        this.onNewGeneration = onNewGeneration;
    }

    /** Rises whenever a file's module is replaced, which outdates all linked code. */
    public int generation() {
        return generation;
    }

    public boolean areOneBundle() {
        return bundles.size() <= 1 && failure == null;
    }

    /** The bundles in use, in the order in which they were made. */
    public List<GraphContents.SavedBundle> inUse() {
        return bundles.stream()
                .map(made -> new GraphContents.SavedBundle(made.provided, made.bundle))
                .toList();
    }

    public boolean isBundling() {
        return !lastWork.isComplete();
    }

    public Optional<Diagnostic> fault() {
        return Optional.ofNullable(failure).map(Bundle::fault);
    }

    /** For a file that {@link #ensure} was given. If it could not be bundled, the module is an empty one. */
    public ModuleNode moduleFor(ModuleId file) {
        ModuleNode module = modules.get(file);
        return module != null ? module : graph.root(new ModuleId(BuiltIns.EMPTY, ""));
    }

    /** The source maps, as JSON, of those of these modules that are in a current bundle. */
    public Future<Map<ModuleNode, String>> sourceMaps(List<ModuleNode> nodes) {
        Map<ModuleNode, String> maps = new HashMap<>();
        return Futures.mapAll(List.copyOf(bundles), made -> {
                    List<ModuleNode> own = nodes.stream()
                            .filter(node -> made.bundle.modules().stream()
                                    .anyMatch(module -> module.id().equals(node.id())))
                            .toList();
                    return services.bundleMaps(
                                    made.bundle.entries().keySet(),
                                    made.provided,
                                    own.stream().map(ModuleNode::code).toList())
                            .onSuccess(texts ->
                                    IntStream.range(0, own.size()).forEach(i -> maps.put(own.get(i), texts.get(i))));
                })
                .map(maps);
    }

    /** Starts on the first bundles while the rest of the page is still being compiled. */
    void foresee(ModuleId file) {
        if (bundles.isEmpty() && !isPlanWrong && !services.savedModules().hasBundles() && foreseen.add(file)) {
            plan.ahead(file).onSuccess(layers -> {
                if (bundles.isEmpty()) {
                    layers.forEach(this::begin);
                }
            });
        }
    }

    public Future<?> ensure(Collection<ModuleId> files) {
        if (areSettled(files)) {
            return Future.succeededFuture();
        }
        return inTurn(() -> {
            if (bundles.isEmpty()) {
                services.savedModules()
                        .takeBundles()
                        .forEach(saved -> take(saved.bundle(), saved.provided(), Set.of()));
            }
            return areSettled(files) ? Future.succeededFuture() : bundleMore(files);
        });
    }

    /** Bundles again if one of these paths went into a bundle and the result differs, as after an install. */
    public Future<?> afterChanges(Set<Path> paths) {
        return inTurn(() -> {
            if (failure != null && mayBeMended(failure, paths)) {
                return Future.succeededFuture(startOver());
            }
            List<Made> touched = bundles.stream()
                    .filter(made -> !Collections.disjoint(
                                    paths, made.bundle.reads().files())
                            || !Collections.disjoint(paths, made.bundle.reads().folders()))
                    .toList();
            return Futures.mapAll(touched, this::isUnchanged)
                    .map(verdicts -> verdicts.contains(false) ? startOver() : generation);
        });
    }

    /** By a change to a package, or by no longer importing one of those that failed together. */
    private boolean mayBeMended(Bundle failed, Set<Path> paths) {
        return !Collections.disjoint(paths, failed.reads().files())
                || !scanner.imported().containsAll(unbundled);
    }

    private Future<Boolean> isUnchanged(Made made) {
        return bundle(made.bundle.entries().keySet(), made.provided)
                .map(again -> again.entries().equals(made.bundle.entries()));
    }

    private boolean areSettled(Collection<ModuleId> files) {
        for (ModuleId file : files) {
            if (!modules.containsKey(file) && !unbundled.contains(file)) {
                return false;
            }
        }
        return true;
    }

    private Future<?> inTurn(Supplier<Future<?>> work) {
        lastWork = lastWork.transform(previous -> work.get().mapEmpty());
        return lastWork;
    }

    private Future<?> bundleMore(Collection<ModuleId> needed) {
        if (isPlanWrong) {
            return bundleAll(needed);
        }
        return plan.layersFor(withoutBundled(needed, Set.of()), Set.copyOf(modules.keySet()))
                .compose(layers ->
                        Futures.mapAll(layers, layer -> begin(layer).map(bundle -> new Made(layer.provided(), bundle))))
                .compose(made -> {
                    begun.clear();
                    if (made.stream().anyMatch(one -> one.bundle.fault() != null) || holdAFileTwice(made)) {
                        isPlanWrong = true;
                        return bundleAll(needed);
                    }
                    made.forEach(one -> take(one.bundle, one.provided, Set.of()));
                    return Future.succeededFuture();
                });
    }

    /** A change since a bundle was begun was for no bundle yet, so that one is asked for again. */
    private Future<Bundle> begin(Layer layer) {
        long changes = batchesOfChanges();
        Begun known = begun.get(layer);
        if (known == null || known.bundle.failed() || (known.changes != changes && known.bundle.isComplete())) {
            known = new Begun(changes, bundle(layer.entries(), layer.provided()));
            begun.put(layer, known);
        }
        return known.bundle;
    }

    private Future<Bundle> bundleAll(Collection<ModuleId> needed) {
        return scanner.run().compose(scanned -> {
            Set<ModuleId> certain = withoutBundled(scanner.imported(), needed);
            Set<ModuleId> wanted = withoutBundled(scanned, certain);
            Set<ModuleId> provided = Set.copyOf(modules.keySet());
            // The scanner can be wrong, and a package that no page has asked for must not break those that are needed.
            return bundle(wanted, provided)
                    .compose(bundle -> bundle.fault() == null || wanted.equals(certain)
                            ? Future.succeededFuture(bundle)
                            : bundle(certain, provided))
                    .compose(bundle -> {
                        if (holdAFileTwice(List.of(new Made(provided, bundle)))) {
                            startOver();
                            return bundleAll(needed);
                        }
                        return Future.succeededFuture(take(bundle, provided, certain));
                    });
        });
    }

    private Set<ModuleId> withoutBundled(Collection<ModuleId> some, Collection<ModuleId> more) {
        Set<ModuleId> files = new HashSet<>(some);
        files.addAll(more);
        files.removeAll(modules.keySet());
        return files;
    }

    private Future<Bundle> bundle(Set<ModuleId> entries, Set<ModuleId> provided) {
        long changes = batchesOfChanges();
        long since = services.epochStartMillis();
        return services.bundle(entries, provided).compose(bundle -> {
            watches.add(bundle.reads(), since);
            // A change while it ran was for no bundle yet; asking again is a cache hit if nothing in it was touched.
            return changes == batchesOfChanges() ? Future.succeededFuture(bundle) : bundle(entries, provided);
        });
    }

    /** The epoch would not do: it is also renewed with no change, and asking again reads every file of a bundle. */
    private long batchesOfChanges() {
        return services.savedModules().batchesOfChanges();
    }

    private boolean holdAFileTwice(List<Made> more) {
        Set<Path> held = new HashSet<>();
        bundles.forEach(made -> held.addAll(made.bundle.contents()));
        return more.stream()
                .flatMap(made -> made.bundle.contents().stream())
                .anyMatch(file -> !held.add(file) && !onlyImports(file));
    }

    /** UI kits have such a file for each component's styles. It has no state, so a copy does no harm. */
    private static boolean onlyImports(Path file) {
        try {
            return Files.size(file) < LONGEST_STUB
                    && STUB.matcher(Files.readString(file)).matches();
        } catch (IOException unreadable) {
            return false;
        }
    }

    private Bundle take(Bundle bundle, Set<ModuleId> provided, Set<ModuleId> asked) {
        if (bundle.fault() != null) {
            failure = bundle;
            unbundled.addAll(asked);
            return bundle;
        }
        bundle.modules().forEach(graph::addBundled);
        bundle.entries().forEach((file, id) -> modules.put(file, graph.node(id)));
        bundles.add(new Made(provided, bundle));
        return bundle;
    }

    private int startOver() {
        plan.forget();
        begun.clear();
        modules.clear();
        bundles.clear();
        unbundled.clear();
        failure = null;
        generation++;
        onNewGeneration.run();
        return generation;
    }
}
