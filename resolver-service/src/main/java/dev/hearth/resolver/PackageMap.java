package dev.hearth.resolver;

import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.Comparator;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The {@code exports} or {@code imports} of a package, read as Node's ES module algorithm reads them. */
final class PackageMap {
    private final Manifest manifest;
    private final Set<String> conditions;
    private final boolean imports;
    private final JsonObject entries;

    /** What a target came to. Only {@link #UNMATCHED} lets the next condition have its turn. */
    private record Outcome(
            @Nullable String target, @Nullable String invalid) {
        static final Outcome UNMATCHED = new Outcome(null, null);
        static final Outcome EXCLUDED = new Outcome("", null);

        boolean matched() {
            return target != null || invalid != null;
        }
    }

    private PackageMap(Manifest manifest, Set<String> conditions, boolean imports, JsonObject entries) {
        this.manifest = manifest;
        this.conditions = conditions;
        this.imports = imports;
        this.entries = entries;
    }

    static PackageMap exportsOf(Manifest manifest, Set<String> conditions) {
        Object exports = manifest.fields().getValue("exports");
        int subpaths = 0;
        if (exports instanceof JsonObject object) {
            for (String key : object.fieldNames()) {
                subpaths += key.startsWith(".") ? 1 : 0;
            }
            if (subpaths == object.size()) {
                return new PackageMap(manifest, conditions, false, object);
            }
        }
        if (subpaths > 0) {
            throw new Unresolved(
                    "\"exports\" in " + manifest.file() + " mixes paths with conditions",
                    "move the conditions under the key \".\".");
        }
        return new PackageMap(manifest, conditions, false, new JsonObject().put(".", exports));
    }

    static PackageMap importsOf(Manifest manifest, Set<String> conditions) {
        JsonObject entries = manifest.fields().getValue("imports") instanceof JsonObject map ? map : new JsonObject();
        return new PackageMap(manifest, conditions, true, entries);
    }

    Set<String> keys() {
        return entries.fieldNames();
    }

    /** PACKAGE_IMPORTS_EXPORTS_RESOLVE: a path that starts with {@code ./}, or from imports a package; or null. */
    @Nullable
    String resolve(String key) {
        Outcome outcome = Outcome.UNMATCHED;
        if (entries.containsKey(key) && key.indexOf('*') < 0) {
            outcome = packageTargetResolve(entries.getValue(key), null);
        } else {
            String pattern = bestPattern(key);
            if (pattern != null) {
                int star = pattern.indexOf('*');
                String match = key.substring(star, key.length() - (pattern.length() - star - 1));
                outcome = packageTargetResolve(entries.getValue(pattern), match);
            } else {
                outcome = inMappedFolder(key);
            }
        }
        if (outcome.invalid() != null) {
            throw new Unresolved(
                    manifest.file() + " maps \"" + key + "\" to \"" + outcome.invalid() + "\", which is not allowed",
                    "a target must start with \"./\" and stay inside its package.");
        }
        return "".equals(outcome.target()) ? null : outcome.target();
    }

    /** Node has dropped keys that end with a slash, but published packages still have them. */
    private Outcome inMappedFolder(String key) {
        String folder = entries.fieldNames().stream()
                .filter(name -> name.endsWith("/") && key.startsWith(name))
                .max(Comparator.comparingInt(String::length))
                .orElse(null);
        Outcome outcome = folder == null ? Outcome.UNMATCHED : packageTargetResolve(entries.getValue(folder), null);
        String target = outcome.target();
        return folder == null || target == null || target.isEmpty()
                ? outcome
                : stringTarget(target + key.substring(folder.length()), null);
    }

    /** PATTERN_KEY_COMPARE: the longest text before the star wins, then the longest in all. */
    private @Nullable String bestPattern(String key) {
        String best = null;
        for (String pattern : entries.fieldNames()) {
            int star = pattern.indexOf('*');
            if (star < 0
                    || star != pattern.lastIndexOf('*')
                    || key.length() < pattern.length()
                    || !key.startsWith(pattern.substring(0, star))
                    || !key.endsWith(pattern.substring(star + 1))) {
                continue;
            }
            int bestStar = best == null ? -1 : best.indexOf('*');
            if (best == null || star > bestStar || (star == bestStar && pattern.length() > best.length())) {
                best = pattern;
            }
        }
        return best;
    }

    private Outcome packageTargetResolve(@Nullable Object target, @Nullable String match) {
        if (target instanceof String text) {
            return stringTarget(text, match);
        }
        if (target instanceof JsonArray fallbacks) {
            return firstValid(fallbacks, match);
        }
        if (target instanceof JsonObject branches) {
            for (String condition : branches.fieldNames()) {
                if (condition.equals("default") || conditions.contains(condition)) {
                    Outcome outcome = packageTargetResolve(branches.getValue(condition), match);
                    if (outcome.matched()) {
                        return outcome;
                    }
                }
            }
            return Outcome.UNMATCHED;
        }
        return target == null ? Outcome.EXCLUDED : new Outcome(null, target.toString());
    }

    private Outcome firstValid(JsonArray fallbacks, @Nullable String match) {
        Outcome last = fallbacks.isEmpty() ? Outcome.EXCLUDED : Outcome.UNMATCHED;
        for (Object fallback : fallbacks) {
            Outcome outcome = packageTargetResolve(fallback, match);
            if (outcome.target() != null && !outcome.target().isEmpty()) {
                return outcome;
            }
            last = outcome.matched() ? outcome : last;
        }
        return last;
    }

    private Outcome stringTarget(String target, @Nullable String match) {
        String filled = match == null ? target : target.replace("*", match);
        boolean valid = target.startsWith("./")
                ? !leavesPackage(filled.substring(2))
                : imports && !target.isEmpty() && !Specifier.isPath(target) && !target.contains("://");
        return valid ? new Outcome(filled, null) : new Outcome(null, filled);
    }

    private static boolean leavesPackage(String path) {
        for (String name : path.replace('\\', '/').split("/", -1)) {
            if (name.equals(".") || name.equals("..") || name.equalsIgnoreCase("node_modules")) {
                return true;
            }
        }
        return false;
    }
}
