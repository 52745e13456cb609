package dev.hearth.bundler.graph;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.protocol.files.PackageFolders;
import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.module.Reference.Binding;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Leads a named import past the modules that only pass the name on and declare no side effects, straight to the module
 * that defines it.
 *
 * <p>esbuild counts such a barrel as used, keeps whatever code it has of its own, and puts all that any chunk takes
 * from
 * it into every chunk that touches it. And a barrel of ten thousand icons should not cost ten thousand compiles.
 */
final class Barrels {
    private final Manifests manifests;
    private final Consumer<BuildModule> fetch;
    private final Map<BuildModule, Map<String, Origin>> exportsByModule = new HashMap<>();
    private boolean isWaiting;

    private record Origin(BuildModule module, String name) {}

    /** {@code fetch} asks for a module to be compiled, without all that it imports. */
    Barrels(Manifests manifests, Consumer<BuildModule> fetch) {
        this.manifests = manifests;
        this.fetch = fetch;
    }

    /** False if a module on the way has yet to be compiled; it has then been asked for, and nothing is changed. */
    boolean bypassIn(BuildModule importer) {
        isWaiting = false;
        List<Reference> references = new ArrayList<>();
        List<Target> targets = new ArrayList<>();
        for (int i = 0; i < importer.targets().size(); i++) {
            Reference reference = importer.syntax().references().get(i);
            Target target = importer.targets().get(i);
            if (isOnlyNamed(reference)
                    && target instanceof Target.Module imported
                    && !manifests.hasSideEffects(imported.module())) {
                int start = reference.start();
                for (Map.Entry<BuildModule, List<Binding>> part :
                        split(reference, imported.module()).entrySet()) {
                    references.add(new Reference(
                            reference.kind(), reference.specifier(), start, reference.end(), part.getValue()));
                    targets.add(new Target.Module(part.getKey()));
                    start = reference.end();
                }
            } else {
                references.add(reference);
                targets.add(target);
            }
        }
        if (!isWaiting) {
            importer.redirect(references, targets);
        }
        return !isWaiting;
    }

    private static boolean isOnlyNamed(Reference reference) {
        return !reference.bindings().isEmpty() && reference.namespaceName().isEmpty();
    }

    /**
     * What to import from each module instead. A barrel's bare imports stay where they have effects, such as styles.
     */
    private Map<BuildModule, List<Binding>> split(Reference reference, BuildModule imported) {
        Map<BuildModule, List<Binding>> parts = new LinkedHashMap<>();
        for (Binding binding : reference.bindings()) {
            List<Origin> way = new ArrayList<>();
            Origin origin = requireNonNullElse(
                    trace(new Origin(imported, binding.imported()), way), new Origin(imported, binding.imported()));
            way.forEach(passed ->
                    bareImportsOf(passed.module()).forEach(effect -> parts.putIfAbsent(effect, new ArrayList<>())));
            parts.computeIfAbsent(origin.module(), first -> new ArrayList<>())
                    .add(new Binding(origin.name(), binding.local()));
        }
        return parts;
    }

    /** Null if the module is not known to export the name. The way gets each barrel that was passed. */
    private @Nullable Origin trace(Origin wanted, List<Origin> way) {
        BuildModule module = wanted.module();
        if (!isCompiled(module) || way.contains(wanted)) {
            return null;
        }
        Origin next = exportsOf(module).get(wanted.name());
        if (wanted.equals(next) || !mayBePassed(module)) {
            return next != null ? wanted : null;
        }
        way.add(wanted);
        Origin found = next != null ? requireNonNullElse(trace(next, way), next) : throughStars(wanted, way);
        if (found == null) {
            way.remove(wanted);
        }
        return found;
    }

    private @Nullable Origin throughStars(Origin wanted, List<Origin> way) {
        Origin found = null;
        BuildModule module = wanted.module();
        for (int i = 0; i < module.targets().size() && !wanted.name().equals("default"); i++) {
            if (module.syntax().references().get(i).kind() == Reference.Kind.EXPORT_ALL
                    && module.targets().get(i) instanceof Target.Module star) {
                // The others are asked for even so, or each would cost a round of its own.
                found = isCompiled(star.module()) && found == null
                        ? trace(new Origin(star.module(), wanted.name()), way)
                        : found;
            }
        }
        return found;
    }

    private boolean mayBePassed(BuildModule module) {
        return !manifests.hasSideEffects(module)
                && !module.isCommonJs()
                && !module.syntax().has(ModuleSyntax.Trait.AWAITS)
                && !shieldsOtherPackages(module);
    }

    /**
     * A package that only fronts others, as {@code @vue/devtools-api} does, takes them along when it is shaken out. An
     * import that went past it would keep them for their side effects.
     */
    private boolean shieldsOtherPackages(BuildModule module) {
        String own = PackageFolders.folderOf(module.id().path());
        return !module.targets().isEmpty()
                && module.targets().stream()
                        .allMatch(target -> target instanceof Target.Module source
                                && !PackageFolders.folderOf(source.module().id().path())
                                        .equals(own)
                                && manifests.hasSideEffects(source.module()));
    }

    private boolean isCompiled(BuildModule module) {
        if (!module.isCompiled()) {
            fetch.accept(module);
            isWaiting = true;
        }
        return module.isCompiled();
    }

    /** Where each of its exports comes from, which is the module itself unless it imports that very name. */
    private Map<String, Origin> exportsOf(BuildModule module) {
        return exportsByModule.computeIfAbsent(module, unused -> {
            Map<String, Origin> imported = new HashMap<>();
            for (int i = 0; i < module.targets().size(); i++) {
                for (Binding binding : module.syntax().references().get(i).bindings()) {
                    if (!binding.isNamespace() && module.targets().get(i) instanceof Target.Module source) {
                        imported.put(binding.local(), new Origin(source.module(), binding.imported()));
                    }
                }
            }
            // A module that does something with a name, as in Menu.Item = Item, does not only pass it on.
            module.syntax().marks().stream()
                    .filter(mark -> mark.kind().usesImport())
                    .forEach(use -> imported.remove(use.name()));
            Map<String, Origin> exports = new HashMap<>();
            for (ModuleSyntax.Export export : module.syntax().exports()) {
                exports.put(
                        export.exported(),
                        imported.getOrDefault(export.local(), new Origin(module, export.exported())));
            }
            return exports;
        });
    }

    private List<BuildModule> bareImportsOf(BuildModule barrel) {
        List<BuildModule> effects = new ArrayList<>();
        for (int i = 0; i < barrel.targets().size(); i++) {
            Reference reference = barrel.syntax().references().get(i);
            boolean isBare = reference.kind() == Reference.Kind.IMPORT
                    && reference.bindings().isEmpty();
            if (isBare
                    && barrel.targets().get(i) instanceof Target.Module target
                    && manifests.hasSideEffects(target.module())) {
                effects.add(target.module());
            }
        }
        return effects;
    }
}
