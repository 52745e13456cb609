package dev.hearth.resolver;

import static java.util.Objects.requireNonNull;

import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.resolve.ResolveMessages.Kind;
import dev.hearth.protocol.resolve.ResolveMessages.Tsconfig;
import dev.hearth.protocol.settings.ResolveSettings;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the tsconfig that governs a file: the nearest, or the one among its references that includes the file. */
final class Tsconfigs {
    private static final int MAX_EXTENDED = 500;
    private static final int MAX_PROJECTS = 2000;
    private static final Rules RULES = new Rules(
            Kind.REQUIRE,
            Set.of("require", "types", "node"),
            List.of("tsconfig"),
            List.of("tsconfig"),
            List.of(".json"));

    private final FileTree tree;
    private final Map<String, List<Governing>> byFolder = new HashMap<>();
    private final Map<Node, Solution> solutions = new HashMap<>();

    /** @param name tells it from the others that may govern files of the same folder */
    record Governing(String name, TsconfigFile file, Tsconfig answer) {}

    /** A tsconfig and, after it, all that it refers to. */
    private record Solution(
            Map<Node, TsconfigFile> members,
            List<Path> lookups,
            @Nullable Diagnostic fault) {}

    Tsconfigs(FileTree tree) {
        this.tree = tree;
    }

    Governing governing(String file) {
        List<Governing> choices =
                byFolder.computeIfAbsent(file.substring(0, file.lastIndexOf('/') + 1), this::choicesIn);
        // From the second on, as in TypeScript's editor service: a referenced project comes before its solution.
        for (int i = 1; i < choices.size(); i++) {
            if (choices.get(i).file().includes(file)) {
                return choices.get(i);
            }
        }
        return choices.get(0);
    }

    private List<Governing> choicesIn(String folder) {
        var lookups = new Lookups();
        Node nearest = folder.contains("/node_modules/") ? null : nearest(tree.named(folder), lookups);
        if (nearest == null) {
            return List.of(new Governing("", new TsconfigFile(folder), new Tsconfig("{}", lookups.toList(), null)));
        }
        Solution solution = solutions.computeIfAbsent(nearest, this::readSolution);
        lookups.addAll(solution.lookups());
        List<Path> looked = lookups.toList();
        List<Governing> choices = new ArrayList<>();
        for (TsconfigFile member : solution.members().values()) {
            var answer = new Tsconfig(member.emitOptions(), looked, solution.fault());
            choices.add(new Governing("#" + choices.size(), member, answer));
        }
        return choices;
    }

    private @Nullable Node nearest(Node folder, Lookups lookups) {
        for (Node above = folder; above != null; above = above.parent()) {
            for (String name : List.of("tsconfig.json", "jsconfig.json")) {
                if (tree.findFile(above, name, lookups) != null) {
                    return above.child(name);
                }
            }
        }
        return null;
    }

    private Solution readSolution(Node file) {
        var lookups = new Lookups();
        Map<Node, TsconfigFile> members = new LinkedHashMap<>();
        try {
            addMember(file, members, lookups);
            return new Solution(members, lookups.toList(), null);
        } catch (DiagnosticException e) {
            return new Solution(members, lookups.toList(), e.diagnostic());
        }
    }

    private void addMember(Node file, Map<Node, TsconfigFile> members, Lookups lookups) {
        Node folder = requireNonNull(file.parent());
        var member = new TsconfigFile(folder.slashed());
        if (members.putIfAbsent(file, member) != null) {
            return;
        }
        if (members.size() > MAX_PROJECTS) {
            throw new DiagnosticException(
                    tree.display(file),
                    "more than " + MAX_PROJECTS + " projects are referenced, the limit",
                    "merge some.");
        }
        JsonObject json = fold(file, member, new ArrayList<>(), lookups);
        if (json.getValue("references") instanceof JsonArray references) {
            for (Object reference : references) {
                if (reference instanceof JsonObject object && object.getValue("path") instanceof String path) {
                    Node referred = find(Specifier.isPath(path) ? path : "./" + path, folder, lookups);
                    if (referred != null) {
                        addMember(referred, members, lookups);
                    }
                }
            }
        }
    }

    private JsonObject fold(Node file, TsconfigFile into, List<Node> chain, Lookups lookups) {
        String name = tree.display(file);
        if (chain.contains(file)) {
            throw new DiagnosticException(name, "it extends itself", "break the circle of \"extends\" entries.");
        }
        if (into.countFile() > MAX_EXTENDED) {
            throw new DiagnosticException(
                    name, "more than " + MAX_EXTENDED + " tsconfigs extend each other, the limit", "merge some.");
        }
        chain.add(file);
        Node folder = requireNonNull(file.parent());
        JsonObject json = JsonFile.read(file.path(), name);
        for (String specifier : JsonFile.strings(json.getValue("extends"))) {
            Node base = find(specifier, folder, lookups);
            if (base == null) {
                throw new DiagnosticException(
                        name,
                        "it extends \"" + specifier + "\", which cannot be found",
                        Specifier.isPath(specifier) ? "correct the path." : "install the package that has it.");
            }
            fold(base, into, chain, lookups);
        }
        chain.remove(file);
        into.overlay(json, folder.slashed());
        return json;
    }

    private @Nullable Node find(String written, Node from, Lookups lookups) {
        String specifier = written.replace('\\', '/');
        try {
            Node found = Specifier.isPath(specifier)
                    ? new FileSearch(tree, RULES, lookups)
                            .load(
                                    Specifier.isRelative(specifier)
                                            ? Route.of(from, specifier)
                                            : Route.absolute(tree, specifier))
                    : new PackageSearch(ResolveSettings.DEFAULTS, tree, RULES, lookups).packageResolve(specifier, from);
            return found == null || found.name().endsWith(".json") ? found : besideManifest(found, lookups);
        } catch (Unresolved | InvalidPathException e) {
            return null;
        }
    }

    /** A folder's main field names its code, but TypeScript means the tsconfig at the top of that package. */
    private @Nullable Node besideManifest(Node code, Lookups lookups) {
        Manifest scope = tree.lookupPackageScope(requireNonNull(code.parent()), lookups);
        return scope == null ? null : tree.findFile(scope.folder(), "tsconfig.json", lookups);
    }
}
