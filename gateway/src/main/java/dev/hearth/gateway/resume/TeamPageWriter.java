package dev.hearth.gateway.resume;

import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.gateway.pack.Delivery;
import dev.hearth.gateway.pack.PackRoutes;
import dev.hearth.gateway.saved.GraphContents;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.cache.FileFact;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.PathStates;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.Reads;
import dev.hearth.protocol.module.Reference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Makes a {@link TeamPage} of a delivery, if all that went into it may leave this machine. */
final class TeamPageWriter {
    /** A smaller page comes as quickly from its modules' own entries. */
    private static final int FEWEST_MODULES = 60;

    private final ResumableSite site;
    private final Map<Path, FileFact.Kind> paths = new HashMap<>();
    private final Set<List<Path>> lookupsSeen = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Map<String, String> sharedInputs = new HashMap<>();

    TeamPageWriter(ResumableSite site) {
        this.site = site;
    }

    /** It reads the files as they are now, so the caller must see that none has changed since it was compiled. */
    Optional<TeamPage> write(List<ModuleNode> entries, Set<ModuleNode> modules, Delivery delivery) {
        if (modules.size() < FEWEST_MODULES
                || site.packages().fault().isPresent()
                || mayGatherMore()
                || !modules.stream().allMatch(this::take)) {
            return Optional.empty();
        }
        Set<ModuleId> ids = modules.stream().map(ModuleNode::id).collect(Collectors.toSet());
        for (GraphContents.SavedBundle saved : site.packages().inUse()) {
            if (saved.bundle().modules().stream().anyMatch(module -> ids.contains(module.id()))) {
                add(saved.bundle().reads());
            }
        }
        List<FileFact> facts = new ArrayList<>();
        paths.forEach((path, kind) -> facts.add(new FileFact(
                FilePaths.relative(site.settings().root(), path), kind, kind.stateOf(path, PathStates.FOR_PAGE))));
        int depth = facts.stream()
                .filter(fact -> !Set.of(PathStates.MISSING, PathStates.FOLDER).contains(fact.state()))
                .mapToInt(TeamPageWriter::depthOf)
                .max()
                .orElse(0);
        // What lies further up depends on where the checkout is.
        facts.removeIf(fact -> depthOf(fact) > depth);
        return marked(depth, facts, entries, delivery);
    }

    private Optional<TeamPage> marked(int depth, List<FileFact> facts, List<ModuleNode> entries, Delivery delivery) {
        var marks = new Marks(site, depth);
        List<TeamPage.Pack> packs = new ArrayList<>();
        for (String name : delivery.packs()) {
            List<Bytes> texts = site.packs().textsOf(name);
            List<Bytes> marked =
                    texts.stream().flatMap(text -> marks.put(text).stream()).toList();
            if (marked.size() < texts.size()) {
                return Optional.empty();
            }
            packs.add(new TeamPage.Pack(marked, site.packs().importsLazily(name)));
        }
        List<String> urls = entries.stream()
                .flatMap(entry -> marks.put(Bytes.of(site.urls().of(entry.id()))).stream())
                .map(Bytes::text)
                .toList();
        String lastImports = delivery.imports()
                .substring(new PackRoutes(site).importsOfNames(delivery.packs()).length());
        return marks.put(Bytes.of(lastImports))
                .filter(last -> urls.size() == entries.size())
                .map(last -> new TeamPage(depth, facts, sharedInputs, urls, last.text(), packs));
    }

    /** A sheet that is made from all modules would differ with the lazy routes that each machine has loaded. */
    private boolean mayGatherMore() {
        return site.services().savedModules().gatherers().anyKnown()
                && site.graph().nodes().stream()
                        .anyMatch(node -> !node.isBundle() && node.isLoaded() && hasLazyImport(node));
    }

    private static boolean hasLazyImport(ModuleNode node) {
        return node.syntax().references().stream()
                .anyMatch(reference -> reference.kind() == Reference.Kind.DYNAMIC_IMPORT);
    }

    private boolean take(ModuleNode node) {
        Map<String, String> lists = node.isBundle() ? Map.of() : node.sharedInputs();
        if (lists == null
                || node.fault() != null
                || !site.services().inlineText(node.id()).isEmpty()) {
            return false;
        }
        add(node.reads());
        for (List<Path> lookups : node.lookups()) {
            for (Path path : lookupsSeen.add(lookups) ? lookups : List.<Path>of()) {
                paths.putIfAbsent(
                        path, path.toString().endsWith(".json") ? FileFact.Kind.CONTENT : FileFact.Kind.EXISTENCE);
            }
        }
        return lists.entrySet().stream()
                .allMatch(list ->
                        list.getValue().equals(sharedInputs.computeIfAbsent(list.getKey(), id -> list.getValue())));
    }

    private void add(Reads reads) {
        reads.files()
                .forEach(file -> paths.merge(
                        file, FileFact.Kind.CONTENT, (before, now) -> before == FileFact.Kind.LISTING ? before : now));
        reads.folders().forEach(folder -> paths.put(folder, FileFact.Kind.LISTING));
    }

    private static int depthOf(FileFact fact) {
        int depth = 0;
        while (fact.path().startsWith("..", 3 * depth)) {
            depth++;
        }
        return depth;
    }
}
