package dev.hearth.gateway.graph;

import dev.hearth.gateway.guard.FileGate;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.module.CompiledModule;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.protocol.module.Reads;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.protocol.watch.WatchMessages;
import io.vertx.core.Context;
import io.vertx.core.Future;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The modules that pages have asked for, and the imports between them. Only the gateway's context may touch it.
 *
 * <p>What always holds: a node is among the importers of exactly the modules that its targets name; and every path that
 * a loaded node was made from is watched and leads back to that node. An edit costs what it touches, not what the
 * graph holds. Only a file that appears or goes, or a JSON file, makes it look through every module's lookups.
 */
public final class ModuleGraph {
    private static final long EPOCH_LIFE_MS = 1000;

    private final Services services;
    private final Watches watches;
    private final LoadQueue queue;
    private final TargetFinder finder;
    private final Map<ModuleId, ModuleNode> nodes = new HashMap<>();
    private final Map<Path, Set<ModuleNode>> readers = new HashMap<>();
    /** A module that comes back must get a new URL, or the browser would not run it again. */
    private final Map<ModuleId, Long> droppedAt = new HashMap<>();

    private final Set<ModuleNode> broken = new LinkedHashSet<>();
    private final Set<ModuleNode> perhapsUnused = new LinkedHashSet<>();

    private long loads;

    public ModuleGraph(Context context, Services services, FileGate gate, Watches watches, Terminal terminal) {
        this.services = services;
        this.watches = watches;
        this.queue = new LoadQueue(context, services, this::apply, terminal);
        this.finder = new TargetFinder(services.settings(), gate, terminal, this::node);
    }

    public ModuleNode node(ModuleId id) {
        ModuleNode node = nodes.get(id);
        if (node == null) {
            node = new ModuleNode(id);
            node.stamp(droppedAt.getOrDefault(id, 0L));
            nodes.put(id, node);
        }
        return node;
    }

    public Optional<ModuleNode> find(ModuleId id) {
        return Optional.ofNullable(nodes.get(id));
    }

    /** A module that a page loads by itself. */
    public ModuleNode root(ModuleId id) {
        ModuleNode node = node(id);
        node.isRoot = true;
        return node;
    }

    /** A module that was asked for by its URL: if nothing imports it, the page did. */
    public ModuleNode requested(ModuleId id) {
        ModuleNode node = node(id);
        return node.importers.isEmpty() ? root(id) : node;
    }

    public Collection<ModuleNode> nodes() {
        return Collections.unmodifiableCollection(nodes.values());
    }

    /** Leaves out those that only the last good version of another broken module imports. */
    public List<ModuleNode> broken() {
        return broken.stream()
                .filter(node -> node.isRoot || !broken.containsAll(node.importers))
                .toList();
    }

    /** Compiles and resolves it, once. A fault is the node's; the future fails only if a service is away. */
    public Future<Void> load(ModuleNode node) {
        if (node.loading == null || node.loading.failed()) {
            forgetOldLookups();
            node.loading = queue.add(node);
        }
        return node.loading;
    }

    public Future<Void> reload(ModuleNode node) {
        node.loading = queue.add(node);
        return node.loading;
    }

    /** What was derived from the graph holds for as long as this stays the same. Empty while it is changing. */
    public OptionalLong state() {
        return queue.isIdle() ? OptionalLong.of(loads) : OptionalLong.empty();
    }

    public Replay replay() {
        return queue.replay();
    }

    /** Completes when no module is being loaded. */
    public Future<Void> idle() {
        return queue.idle();
    }

    /** Files that nothing watches yet may have changed since the services last looked. */
    public void forgetOldLookups() {
        if (queue.isAtRest() && System.currentTimeMillis() - services.epochStartMillis() > EPOCH_LIFE_MS) {
            services.startEpoch();
        }
    }

    public Set<ModuleNode> affectedBy(List<WatchMessages.Change> changes) {
        Set<ModuleNode> affected = new LinkedHashSet<>();
        Set<Path> structural = new HashSet<>();
        for (WatchMessages.Change change : changes) {
            affected.addAll(readers.getOrDefault(change.path(), Set.of()));
            // A file that appeared before it was watched is reported as edited, and no module has read it.
            if (change.kind() != WatchMessages.Kind.EDITED
                    || !readers.containsKey(change.path())
                    || mayRedirectImports(change.path())) {
                structural.add(change.path());
            }
        }
        if (!structural.isEmpty()) {
            var verdicts = new IdentityHashMap<List<Path>, Boolean>();
            for (ModuleNode node : nodes.values()) {
                for (List<Path> lookups : node.lookups) {
                    if (verdicts.computeIfAbsent(lookups, paths -> !Collections.disjoint(structural, paths))) {
                        affected.add(node);
                    }
                }
            }
        }
        return affected;
    }

    /** Drops the modules that no page reaches any more, and returns them. */
    public List<ModuleNode> prune() {
        List<ModuleNode> dropped = new ArrayList<>();
        while (!perhapsUnused.isEmpty()) {
            ModuleNode node = perhapsUnused.iterator().next();
            perhapsUnused.remove(node);
            if (nodes.get(node.id()) == node && !isReached(node)) {
                nodes.remove(node.id());
                droppedAt.put(node.id(), Math.max(node.stamp() + 1, System.currentTimeMillis()));
                broken.remove(node);
                setTargets(node, List.of());
                setReads(node, Reads.NONE);
                dropped.add(node);
            }
        }
        return dropped;
    }

    /** Forgets a module that a page has stopped loading by itself, unless something imports it. */
    public void unroot(ModuleNode node) {
        node.isRoot = false;
        perhapsUnused.add(node);
    }

    void addBundled(CompiledModule module) {
        root(module.id()).compiled = module;
    }

    private static boolean mayRedirectImports(Path edited) {
        return edited.toString().endsWith(".json") || !Files.isRegularFile(edited, LinkOption.NOFOLLOW_LINKS);
    }

    private static boolean isReached(ModuleNode node) {
        Set<ModuleNode> seen = new HashSet<>(Set.of(node));
        Deque<ModuleNode> pending = new ArrayDeque<>(seen);
        while (!pending.isEmpty()) {
            ModuleNode next = pending.pop();
            if (next.isRoot) {
                return true;
            }
            next.importers.stream().filter(seen::add).forEach(pending::push);
        }
        return false;
    }

    private void apply(ModuleNode node, ResolvedModule resolved) {
        if (nodes.get(node.id()) != node) {
            return;
        }
        loads++;
        CompiledModule module = resolved.module();
        setReads(node, module.reads());
        Diagnostic fault = module.fault();
        if (fault == null) {
            fault = link(node, resolved);
        }
        node.fault = fault;
        node.isLoaded = true;
        if (fault == null) {
            broken.remove(node);
        } else {
            broken.add(node);
        }
    }

    /** Takes the new code and edges, unless an import leads nowhere. */
    private @Nullable Diagnostic link(ModuleNode node, ResolvedModule resolved) {
        CompiledModule module = resolved.module();
        List<Target> targets = new ArrayList<>(resolved.answers().size());
        List<List<Path>> lookups = new ArrayList<>(resolved.answers().size());
        for (int i = 0; i < resolved.answers().size(); i++) {
            ResolveMessages.Answer answer = resolved.answers().get(i);
            targets.add(finder.targetOf(module.syntax().references().get(i), answer.resolution(), node.id()));
            lookups.add(answer.lookups());
            watches.addShared(answer.lookups(), services.epochStartMillis());
        }
        node.lookups = lookups;
        Diagnostic fault =
                ImportFaults.firstIn(module, targets, services.settings().root());
        if (fault == null
                && (!node.isLoaded
                        || !module.code().equals(node.code())
                        || !targets.equals(node.targets)
                        || module.syntax().has(ModuleSyntax.Trait.NODE_INTEROP)
                                != node.syntax().has(ModuleSyntax.Trait.NODE_INTEROP))) {
            node.compiled = module;
            node.revision++;
            setTargets(node, targets);
        }
        return fault;
    }

    private void setTargets(ModuleNode node, List<Target> targets) {
        Set<Target> kept = node.targets.isEmpty() ? Set.of() : new HashSet<>(targets);
        for (Target old : node.targets) {
            if (old instanceof Target.Module module && !kept.contains(old)) {
                module.node().importers.remove(node);
                perhapsUnused.add(module.node());
            }
        }
        node.targets = targets;
        for (Target target : targets) {
            if (target instanceof Target.Module module) {
                module.node().importers.add(node);
            }
        }
    }

    private void setReads(ModuleNode node, Reads reads) {
        for (List<Path> paths : List.of(node.reads.files(), node.reads.folders())) {
            for (Path path : paths) {
                readers.computeIfPresent(path, (unused, set) -> set.remove(node) && set.isEmpty() ? null : set);
            }
        }
        node.reads = reads;
        for (List<Path> paths : List.of(reads.files(), reads.folders())) {
            for (Path path : paths) {
                readers.computeIfAbsent(path, unused -> new HashSet<>(2)).add(node);
            }
        }
        watches.add(reads, services.epochStartMillis());
    }
}
