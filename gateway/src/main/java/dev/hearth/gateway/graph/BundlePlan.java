package dev.hearth.gateway.graph;

import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.resolve.Resolution;
import dev.hearth.protocol.resolve.ResolveMessages;
import io.vertx.core.Future;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Decides which bundles to make for some package files. What the sources name is planned once, from their text alone,
 * so a group's bundle is the same whichever page asks first, and on every machine. Files that only plugins or edits
 * bring go on top of their groups.
 */
final class BundlePlan {
    private static final Pattern BARREL = Pattern.compile("/node_modules/(@[^/]+/)?[^/]+/(es|esm)/index\\.m?js$");

    private final DependencyScanner scanner;
    private final Services services;
    private @Nullable Future<Planned> planned;

    /** One bundle to be made, which imports the provided files from others. */
    record Layer(Set<ModuleId> entries, Set<ModuleId> provided) {}

    private record Planned(Set<ModuleId> files, PackageGroups groups, boolean isComplete) {}

    BundlePlan(DependencyScanner scanner, Services services) {
        this.scanner = scanner;
        this.services = services;
    }

    /** For after the packages have changed. */
    void forget() {
        planned = null;
    }

    /** The layers that a file is sure to need, before any bundle exists. */
    Future<Set<Layer>> ahead(ModuleId file) {
        return planned().map(plan -> {
            if (plan.files.contains(file) || !isBarrel(file)) {
                return plannedLayers(plan, Set.of(file), Set.of());
            }
            Layer barrel = barrelLayer(plan, file);
            Set<Layer> layers = plannedLayers(plan, barrel.provided, Set.of());
            layers.add(barrel);
            return layers;
        });
    }

    Future<Set<Layer>> layersFor(Set<ModuleId> needed, Set<ModuleId> bundled) {
        return planned().compose(plan -> {
            if (plan.files.containsAll(needed) && (plan.isComplete || !bundled.isEmpty())) {
                return Future.succeededFuture(plannedLayers(plan, needed, bundled));
            }
            return scanner.run().map(surveyed -> withUnplanned(plan, surveyed, needed, bundled));
        });
    }

    private static Set<Layer> withUnplanned(
            Planned plan, Set<ModuleId> surveyed, Set<ModuleId> needed, Set<ModuleId> bundled) {
        PackageGroups groups = plan.groups.with(List.of(surveyed, needed, bundled));
        Set<ModuleId> unplanned = new HashSet<>();
        Set<ModuleId> below = new HashSet<>(groups.base());
        for (ModuleId file : needed) {
            if (!below.contains(file)) {
                Set<ModuleId> around = groups.around(file);
                below.addAll(plan.files.containsAll(around) ? Set.of() : around);
            }
        }
        below.stream()
                .filter(file -> !plan.files.contains(file) && !bundled.contains(file))
                .forEach(unplanned::add);
        below.removeAll(unplanned);
        Set<ModuleId> wanted = new HashSet<>(needed);
        wanted.addAll(below);
        Set<Layer> layers = plannedLayers(plan, wanted, bundled);
        for (ModuleId file : List.copyOf(unplanned)) {
            if (bundled.isEmpty() && isBarrel(file)) {
                layers.add(barrelLayer(plan, file));
                unplanned.remove(file);
                below.add(file);
            }
        }
        if (!unplanned.isEmpty()) {
            layers.add(new Layer(unplanned, below));
        }
        return layers;
    }

    /** A UI kit that a plugin imports is most of the work, so it does not wait until all other such files are known. */
    private static boolean isBarrel(ModuleId file) {
        return BARREL.matcher(file.path()).find();
    }

    private static Layer barrelLayer(Planned plan, ModuleId barrel) {
        PackageGroups groups = plan.groups.with(List.of(Set.of(barrel)));
        Set<ModuleId> provided = new HashSet<>(groups.base());
        provided.addAll(groups.around(barrel));
        provided.remove(barrel);
        return new Layer(Set.of(barrel), provided);
    }

    private static Set<Layer> plannedLayers(Planned plan, Set<ModuleId> needed, Set<ModuleId> bundled) {
        Set<ModuleId> base = plan.groups.base();
        Set<Set<ModuleId>> groups = new LinkedHashSet<>(Set.of(base));
        for (ModuleId file : needed) {
            if (plan.files.contains(file) && groups.stream().noneMatch(group -> group.contains(file))) {
                groups.add(plan.groups.around(file));
            }
        }
        Set<Layer> layers = new LinkedHashSet<>();
        for (Set<ModuleId> group : groups) {
            Set<ModuleId> entries = new HashSet<>(group);
            // A group that an earlier run has begun may share anything with that run's bundles.
            Set<ModuleId> provided = new HashSet<>(entries.removeAll(bundled) ? bundled : Set.of());
            provided.addAll(base);
            provided.removeAll(entries);
            if (!entries.isEmpty()) {
                layers.add(new Layer(entries, provided));
            }
        }
        return layers;
    }

    private Future<Planned> planned() {
        if (planned == null || planned.failed()) {
            planned = scanner.skim()
                    .compose(skimmed -> withCompanions(skimmed.files())
                            .compose(this::withCompanions)
                            .map(files -> new Planned(files, new PackageGroups(files), skimmed.isComplete())));
        }
        return planned;
    }

    private Future<Set<ModuleId>> withCompanions(Set<ModuleId> files) {
        return services.resolveQuickly(PackageGroups.companionsOf(files)).map(answers -> {
            Set<ModuleId> all = new HashSet<>(files);
            for (ResolveMessages.Answer answer : answers) {
                if (answer.resolution() instanceof Resolution.Found found
                        && services.settings().packages().bundles(found.id())) {
                    all.add(found.id());
                }
            }
            return all;
        });
    }
}
