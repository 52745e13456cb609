package dev.hearth.bundler.bundle;

import dev.hearth.bundler.graph.BuildModule;
import dev.hearth.bundler.graph.Target;
import dev.hearth.protocol.module.Reference;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** How the modules of a bundle are imported, which decides what of them may be dropped. */
final class ImportUses {
    private static final String NAMES = "\\{([\\w$\\s,:]*+)}";
    private static final Pattern DESTRUCTURED = Pattern.compile("(?:const|let|var|,) " + NAMES + " = await \\z");
    private static final Pattern PICKED = Pattern.compile("\\.then\\(\\s*+(?:async )?(?:function)?\\(" + NAMES
            + "\\) (?:=>|\\{)" + "|\\.then\\(\\s*+\\((\\w+)\\) => \\2\\.([\\w$]++)\\s*+\\)");
    private static final Pattern AWAITED_MEMBER = Pattern.compile("\\)\\.([\\w$]++)");
    private static final Pattern SETS_GLOBAL =
            Pattern.compile("(?m)^(?:window|globalThis|self)\\.[\\w$.]+ (?:\\?\\?|\\|\\|)?= ");
    private static final int LOOK_BACK = 500;

    private final Set<BuildModule> importedBare = new HashSet<>();
    private final Set<BuildModule> importedBareByProject = new HashSet<>();
    private final Set<BuildModule> importedByName = new HashSet<>();
    private final Set<BuildModule> usedWhole = new HashSet<>();
    private final Map<BuildModule, Set<String>> lazyNames = new HashMap<>();

    ImportUses(Collection<BuildModule> modules) {
        for (BuildModule importer : modules) {
            for (int i = 0; i < importer.targets().size(); i++) {
                if (importer.targets().get(i) instanceof Target.Module target) {
                    note(importer, importer.syntax().references().get(i), target.module());
                }
            }
        }
    }

    /** Whether it prepares for later scripts: it is imported for its effects, or it sets globals. */
    boolean isSetUp(BuildModule module) {
        if (module.sheet() != null || module.isPageEntry()) {
            return false;
        }
        boolean isBare = importedBare.contains(module);
        return (isBare && !isHoisted(module))
                || ((isBare || !module.id().isInPackage())
                        && SETS_GLOBAL.matcher(module.code()).find());
    }

    /** Rollup gives a package's files a bare import of each library that they reach, only to have it fetched early. */
    private boolean isHoisted(BuildModule module) {
        return importedByName.contains(module) && !importedBareByProject.contains(module);
    }

    /** A CSS module goes with the last code that uses its names. */
    boolean isWantedOnlyForClasses(BuildModule module) {
        return module.appliesStyles() && !module.syntax().exports().isEmpty() && !importedBare.contains(module);
    }

    /** The exports that lazy imports of a module can reach, if each of them shows which it takes. */
    Optional<Set<String>> namesUsedOf(BuildModule lazy) {
        Set<String> own = new HashSet<>();
        lazy.syntax().exports().forEach(export -> own.add(export.exported()));
        return Optional.ofNullable(lazyNames.get(lazy))
                .filter(names -> !usedWhole.contains(lazy) && own.containsAll(names) && !own.contains("then"));
    }

    /** The names that the code around a lazy import takes of its result. Empty if it may take any. */
    static Optional<List<String>> namesTaken(String code, int start, int end) {
        Matcher picked = PICKED.matcher(code).region(end, code.length());
        if (picked.lookingAt()) {
            return Optional.of(picked.group(1) == null ? List.of(picked.group(3)) : keysIn(picked.group(1)));
        }
        Matcher member = AWAITED_MEMBER.matcher(code).region(end, code.length());
        int bracket = start - "(await ".length();
        // After a name or a bracket, the bracket would be that of a call, which gets the whole namespace.
        boolean isGrouped =
                code.startsWith("(await ", bracket) && (bracket == 0 || " \n([".indexOf(code.charAt(bracket - 1)) >= 0);
        if (isGrouped && member.lookingAt()) {
            return Optional.of(List.of(member.group(1)));
        }
        Matcher destructured = DESTRUCTURED.matcher(code).region(Math.max(0, start - LOOK_BACK), start);
        return (code.startsWith(";", end) || code.startsWith(",", end)) && destructured.find()
                ? Optional.of(keysIn(destructured.group(1)))
                : Optional.empty();
    }

    private void note(BuildModule importer, Reference reference, BuildModule module) {
        if (reference.kind() == Reference.Kind.DYNAMIC_IMPORT) {
            namesTaken(importer.code(), reference.start(), reference.end())
                    .ifPresentOrElse(
                            names -> lazyNames
                                    .computeIfAbsent(module, first -> new TreeSet<>())
                                    .addAll(names),
                            () -> usedWhole.add(module));
        } else if (reference.kind() == Reference.Kind.IMPORT
                && reference.bindings().isEmpty()) {
            importedBare.add(module);
            if (!importer.id().isInPackage()) {
                importedBareByProject.add(module);
            }
        } else if (reference.kind() == Reference.Kind.IMPORT || reference.kind() == Reference.Kind.EXPORT_ALL) {
            importedByName.add(module);
        }
    }

    private static List<String> keysIn(String pattern) {
        return Stream.of(pattern.split(",", -1))
                .map(property -> property.split(":", -1)[0].strip())
                .filter(key -> !key.isEmpty())
                .toList();
    }
}
