package dev.hearth.resolver;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.hearth.protocol.resolve.Resolution.Missing;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says why a search failed, and what was probably meant. */
final class Advice {
    private static final int MAX_TYPOS = 2;
    private static final int EXPORTS_SHOWN = 8;

    private Advice() {}

    static Unresolved missingFile(String written, Route route) {
        String problem = "cannot find \"" + written + "\"";
        Node folder = route.start();
        List<String> names = new ArrayList<>(route.folders());
        names.add(route.last());
        for (int i = 0; i < names.size(); i++) {
            String name = names.get(i);
            Node next = name.equals("..") ? requireNonNullElse(folder.parent(), folder) : folder.child(name);
            if (name.isEmpty() || (i == names.size() - 1 && next.isFolder())) {
                return new Unresolved(problem + ": it is a folder with no index file", "name a file in it.");
            }
            if (!next.isFolder()) {
                return misspelt(problem, written, name, folder.names());
            }
            folder = next.onDisk();
        }
        throw new IllegalStateException("the last name always ends the loop");
    }

    private static Unresolved misspelt(String problem, String written, String name, Collection<String> present) {
        Map<String, String> spellings = new TreeMap<>();
        for (String stored : present) {
            spellings.put(stored, stored);
            spellings.putIfAbsent(stem(stored), stored);
            if (stored.matches("_.*\\.s[ac]ss")) {
                spellings.putIfAbsent(stem(stored).substring(1), stored);
            }
        }
        String nearest = nearest(name, spellings.keySet());
        if (nearest == null || nearest.equals(name)) {
            nearest = spellings.get(stem(name));
        }
        int at = written.lastIndexOf(name);
        if (nearest == null || nearest.equals(name) || at < 0) {
            return new Unresolved(problem, "create the file, or correct the path.");
        }
        String fix = "change the import to \"" + written.substring(0, at) + nearest
                + written.substring(at + name.length()) + "\".";
        boolean caseOnly = nearest.equalsIgnoreCase(name);
        return new Unresolved(caseOnly ? problem + Missing.OTHER_CASE + spellings.get(nearest) : problem, fix);
    }

    static Unresolved missingPackage(String specifier, Node from, Lookups lookups) {
        String name = PackageSearch.packageName(specifier);
        if (specifier.contains("\\")) {
            return new Unresolved(
                    "cannot find \"" + specifier + "\": an import takes forward slashes, on Windows too",
                    "change the import to \"" + specifier.replace('\\', '/') + "\".");
        }
        if (specifier.contains(":") || name.startsWith("@/") || name.startsWith("~") || name.startsWith("$")) {
            return new Unresolved(
                    "cannot find \"" + specifier + "\": no alias, tsconfig path or plugin leads to a file",
                    "correct the path, or add the alias or plugin to the config.");
        }
        String problem = "cannot find the package \"" + name + "\"";
        Set<String> installed = new TreeSet<>();
        for (Node above = from; above != null; above = above.parent()) {
            for (String loader : List.of(".pnp.cjs", ".pnp.js")) {
                if (above.child(loader).isFile()) {
                    lookups.add(above.child(loader).path());
                    return new Unresolved(
                            problem + ": the project uses Yarn's Plug'n'Play, whose archives Hearth does not read",
                            "put \"nodeLinker: node-modules\" in .yarnrc.yml, and run yarn install.");
                }
            }
            addInstalled(above.child("node_modules"), name, installed);
        }
        if (from.names().stream()
                .anyMatch(stored -> stored.equals(name) || stem(stored).equals(name))) {
            return new Unresolved(problem, "for the file beside this one, write \"./" + specifier + "\".");
        }
        String nearest = nearest(name, installed);
        String install = "run \"npm install " + name + "\"";
        if (nearest == null || nearest.equals(name)) {
            return new Unresolved(problem, install + ".");
        }
        return new Unresolved(
                nearest.equalsIgnoreCase(name) ? problem + Missing.OTHER_CASE + nearest : problem,
                "change the import to \"" + nearest + specifier.substring(name.length()) + "\", or " + install + ".");
    }

    private static void addInstalled(Node modules, String name, Set<String> installed) {
        int slash = name.indexOf('/');
        Node folder = slash < 0 ? modules : modules.child(name.substring(0, slash));
        for (String stored : folder.names()) {
            installed.add(name.substring(0, slash + 1) + stored);
        }
    }

    static Unresolved notExported(String name, String subpath, Set<String> keys, Rules rules) {
        String problem = "the package \"" + name + "\" does not export \"" + subpath + "\"";
        if (keys.contains(subpath)) {
            return new Unresolved(
                    problem + " under the conditions " + String.join(", ", new TreeSet<>(rules.conditions())),
                    "import a part that is meant for browsers, or add its condition to resolve.conditions.");
        }
        String nearest = nearest(subpath, keys);
        Stream<String> offered = nearest == null ? keys.stream().limit(EXPORTS_SHOWN) : Stream.of(nearest);
        String choices =
                offered.map(key -> "\"" + name + key.substring(1) + "\"").collect(joining(", "));
        return new Unresolved(
                problem, keys.isEmpty() ? "use another package." : "import what it does: " + choices + ".");
    }

    private static String stem(String name) {
        int dot = name.lastIndexOf('.');
        return dot > 0 ? name.substring(0, dot) : name;
    }

    private static @Nullable String nearest(String wanted, Collection<String> choices) {
        String best = null;
        int fewest = Math.min(MAX_TYPOS, wanted.length() / 4) + 1;
        for (String choice : choices) {
            if (Math.abs(choice.length() - wanted.length()) < fewest) {
                int typos = typos(wanted.toLowerCase(Locale.ROOT), choice.toLowerCase(Locale.ROOT));
                if (typos < fewest) {
                    fewest = typos;
                    best = choice;
                }
            }
        }
        return best;
    }

    /** Edit distance, where two neighbours that changed places count once. */
    private static int typos(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
