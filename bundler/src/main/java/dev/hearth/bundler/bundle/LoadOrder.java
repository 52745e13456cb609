package dev.hearth.bundler.bundle;

import static java.util.Objects.requireNonNull;

import dev.hearth.bundler.graph.BuildModule;
import dev.hearth.protocol.module.ModuleSyntax;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The order in which modules run, and what has always run by the time that each lazy import is made.
 *
 * <p>esbuild takes a lazy import for an entry like any other. So it would cut whatever a lazy route shares with the
 * page out of the page's chunk, where it would run too early, and make a chunk for each set of routes. If each route
 * is made to import all that must have run before it, they all share the same, and that stays in one piece.
 */
final class LoadOrder {
    private final Map<BuildModule, Integer> positions = new LinkedHashMap<>();
    private final Map<BuildModule, Set<BuildModule>> closures = new LinkedHashMap<>();
    private final Map<BuildModule, Map<BuildModule, Integer>> runOrders = new HashMap<>();

    /** For each lazy module, the entries and lazy modules that every way to it leads through. */
    private final Map<BuildModule, Set<BuildModule>> before = new LinkedHashMap<>();

    LoadOrder(List<BuildModule> entries) {
        Deque<BuildModule> pending = new ArrayDeque<>(entries);
        while (!pending.isEmpty()) {
            BuildModule start = pending.remove();
            Set<BuildModule> passed = new LinkedHashSet<>(entries.contains(start) ? Set.of() : earlier(start));
            passed.add(start);
            for (BuildModule module : closures.computeIfAbsent(start, this::closureOf)) {
                for (BuildModule lazy : module.lazyImports()) {
                    Set<BuildModule> known = before.putIfAbsent(lazy, new LinkedHashSet<>(passed));
                    if (known == null || known.retainAll(passed)) {
                        pending.add(lazy);
                    }
                }
            }
        }
    }

    /** All that the entries reach. */
    Set<BuildModule> modules() {
        return positions.keySet();
    }

    int positionOf(BuildModule module) {
        return positions.getOrDefault(module, Integer.MAX_VALUE);
    }

    /** The modules that an entry or a lazy module needs, each with its place in the order in which they run for it. */
    Map<BuildModule, Integer> runOrderOf(BuildModule start) {
        return runOrders.getOrDefault(start, Map.of());
    }

    Set<BuildModule> lazyModules() {
        return before.keySet();
    }

    /** What a lazy module should import besides: for each earlier piece that it shares a module with, that piece. */
    List<BuildModule> alreadyRun(BuildModule lazy) {
        Set<BuildModule> own = new HashSet<>(requireNonNull(closures.get(lazy)));
        List<BuildModule> roots = new ArrayList<>();
        for (BuildModule start : earlier(lazy)) {
            Set<BuildModule> closure = requireNonNull(closures.get(start));
            if (own.removeAll(closure)) {
                roots.addAll(finishedPartsOf(start, closure));
            }
        }
        return roots;
    }

    private Set<BuildModule> earlier(BuildModule lazy) {
        return before.getOrDefault(lazy, Set.of());
    }

    /** A module that awaits may be waiting for this very import, and importing it back would never end. */
    private static Collection<BuildModule> finishedPartsOf(BuildModule start, Set<BuildModule> closure) {
        Set<BuildModule> waiting = new LinkedHashSet<>();
        closure.stream()
                .filter(module -> module.syntax().has(ModuleSyntax.Trait.AWAITS))
                .forEach(waiting::add);
        for (int known = 0; known < waiting.size(); ) {
            known = waiting.size();
            closure.stream()
                    .filter(module -> !Collections.disjoint(waiting, module.staticImports()))
                    .forEach(waiting::add);
        }
        return waiting.isEmpty()
                ? List.of(start)
                : waiting.stream()
                        .flatMap(module -> module.staticImports().stream())
                        .filter(module -> !waiting.contains(module) && !module.isCommonJs())
                        .distinct()
                        .toList();
    }

    private Set<BuildModule> closureOf(BuildModule start) {
        Map<BuildModule, Integer> own = new LinkedHashMap<>();
        Set<BuildModule> closure = walk(start, own);
        own.keySet().forEach(module -> positions.putIfAbsent(module, positions.size()));
        runOrders.put(start, own);
        return closure;
    }

    /** Depth first and without recursion, as a chain of imports may be of any length. */
    private static Set<BuildModule> walk(BuildModule start, Map<BuildModule, Integer> positions) {
        record Visit(BuildModule module, Iterator<BuildModule> imports) {}
        Set<BuildModule> seen = new LinkedHashSet<>(List.of(start));
        Deque<Visit> path =
                new ArrayDeque<>(List.of(new Visit(start, start.staticImports().iterator())));
        while (!path.isEmpty()) {
            Iterator<BuildModule> imports = path.element().imports();
            if (!imports.hasNext()) {
                positions.putIfAbsent(path.pop().module(), positions.size());
                continue;
            }
            BuildModule next = imports.next();
            if (seen.add(next)) {
                path.push(new Visit(next, next.staticImports().iterator()));
            }
        }
        return seen;
    }
}
