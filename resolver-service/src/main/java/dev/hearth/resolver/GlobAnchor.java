package dev.hearth.resolver;

import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.resolve.Resolution;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds where a glob starts, by the rules for an import: paths, a tsconfig's {@code paths}, and {@code imports}. */
record GlobAnchor(FileTree tree, Rules rules, Tsconfigs.@Nullable Governing tsconfig, Lookups lookups) {
    /** The glob has been through the aliases. The answer's path is not normalised, as its end is still a glob. */
    Resolution resolve(String glob, Node from) {
        String root = tree.root().slashed();
        if (Specifier.isRelative(glob)) {
            return at(from.slashed() + "/" + glob);
        }
        if (Specifier.isPath(glob)) {
            boolean isAbsolute =
                    glob.startsWith(root + "/") || (!hasFolder(root + glob, root.length()) && hasFolder(glob, 0));
            return at(isAbsolute ? glob : root + glob);
        }
        if (tsconfig != null) {
            lookups.addAll(tsconfig.answer().lookups());
            List<String> candidates = tsconfig.file().candidates(glob);
            for (String candidate : candidates) {
                if (hasFolder(candidate, candidate.startsWith(root) ? root.length() : 0)) {
                    return at(candidate);
                }
            }
        }
        Manifest scope = glob.startsWith("#") ? tree.lookupPackageScope(from, lookups) : null;
        try {
            String target = scope == null
                    ? null
                    : PackageMap.importsOf(scope.valid(), rules.conditions()).resolve(glob);
            if (scope != null && target != null && target.startsWith("./")) {
                return at(scope.folder().slashed() + target.substring(1));
            }
        } catch (Unresolved invalid) {
            return invalid.resolution();
        }
        return new Resolution.Missing(
                "\"" + glob + "\" must start with ./, ../, /, an alias, a tsconfig path or a #name of \"imports\"",
                "correct the pattern.");
    }

    /** Whether the folder before the first wildcard exists. Up to {@code fixedLength}, nothing is a wildcard. */
    private boolean hasFolder(String glob, int fixedLength) {
        String folder =
                glob.substring(0, fixedLength) + glob.substring(fixedLength).replaceFirst("/[^/*?{]*([*?{].*)?$", "");
        Route route = Route.absolute(tree, folder + "/");
        return !folder.isEmpty() && tree.findFolder(route.start(), route.folders(), lookups) != null;
    }

    private static Resolution at(String glob) {
        return new Resolution.Found(new ModuleId(glob, ""));
    }
}
