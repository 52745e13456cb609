package dev.hearth.gateway.hot;

import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.gateway.graph.Target;
import dev.hearth.protocol.module.Mark;
import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.protocol.module.Reference;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** Follows changes up through importers, to the nearest modules that accept them and no further. */
final class Propagation {
    /** The modules that must run again, each with the one that it was reached from. */
    private final Map<ModuleNode, ModuleNode> outdated = new LinkedHashMap<>();

    private final List<Boundary> boundaries = new ArrayList<>();
    private final Deque<ModuleNode> pending = new ArrayDeque<>();
    private final Predicate<ModuleNode> acceptsItself;
    private List<ModuleNode> deadEnd = List.of();

    record Boundary(ModuleNode acceptor, ModuleNode accepted) {}

    /** {@code acceptsItself} is about the code that pages are running, which may be older than the graph's. */
    Propagation(Collection<ModuleNode> changed, Predicate<ModuleNode> acceptsItself) {
        this.acceptsItself = acceptsItself;
        changed.forEach(node -> reach(node, node));
        while (!pending.isEmpty() && deadEnd.isEmpty()) {
            propagate(pending.remove());
        }
    }

    Set<ModuleNode> outdated() {
        return outdated.keySet();
    }

    List<Boundary> boundaries() {
        return boundaries;
    }

    /** A chain of imports from a changed module to a page or a worker, on which nothing accepts; or empty. */
    List<ModuleNode> deadEnd() {
        return deadEnd;
    }

    private void reach(ModuleNode node, ModuleNode from) {
        if (outdated.putIfAbsent(node, from) == null) {
            pending.add(node);
        }
    }

    private void propagate(ModuleNode node) {
        boolean isWorker = node.id().has("worker_file");
        if (!isWorker && (node.id().has("direct") || acceptsItself.test(node))) {
            boundaries.add(new Boundary(node, node));
        } else if (!isWorker && node.syntax().has(ModuleSyntax.Trait.ACCEPTS_EXPORTS)) {
            boundaries.add(new Boundary(node, node));
            node.importers().stream()
                    .filter(importer -> usesUnacceptedExport(importer, node))
                    .forEach(importer -> passOn(node, importer));
        } else if (isWorker || node.isRoot()) {
            deadEnd = chainTo(node);
        } else {
            node.importers().forEach(importer -> passOn(node, importer));
        }
    }

    private void passOn(ModuleNode node, ModuleNode importer) {
        if (importer.refersTo(node, Reference.Kind.ACCEPTED)) {
            boundaries.add(new Boundary(importer, node));
        } else {
            reach(importer, node);
        }
    }

    /** A namespace, a lazy import and {@code export *} may use any export. */
    private static boolean usesUnacceptedExport(ModuleNode importer, ModuleNode node) {
        boolean hasOthers = node.syntax().exports().stream().anyMatch(export -> !isAccepted(export.exported(), node))
                || node.syntax().references().stream()
                        .anyMatch(reference -> reference.kind() == Reference.Kind.EXPORT_ALL);
        for (int i = 0; hasOthers && i < importer.targets().size(); i++) {
            Reference reference = importer.syntax().references().get(i);
            if (importer.targets().get(i).equals(new Target.Module(node))
                    && (reference.kind() != Reference.Kind.IMPORT
                            || reference.bindings().stream()
                                    .anyMatch(binding -> !isAccepted(binding.imported(), node)))) {
                return true;
            }
        }
        return false;
    }

    private static boolean isAccepted(String name, ModuleNode node) {
        return node.syntax().marks().stream()
                .anyMatch(mark ->
                        mark.kind() == Mark.Kind.ACCEPTED_EXPORT && mark.name().equals(name));
    }

    private List<ModuleNode> chainTo(ModuleNode end) {
        Deque<ModuleNode> chain = new ArrayDeque<>(List.of(end));
        for (ModuleNode from = outdated.get(end); from != null && from != chain.getFirst(); from = outdated.get(from)) {
            chain.addFirst(from);
        }
        return List.copyOf(chain);
    }
}
