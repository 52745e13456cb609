package dev.hearth.gateway.graph;

import dev.hearth.protocol.module.CompiledModule;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.protocol.module.Reads;
import dev.hearth.protocol.module.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Makes small graphs by hand, for tests of what walks them. */
public final class Nodes {
    private Nodes() {}

    public static ModuleNode named(String name, boolean isRoot) {
        var node = new ModuleNode(new ModuleId(name, ""));
        node.isRoot = isRoot;
        return node;
    }

    /** Adds a reference that takes these names. */
    public static void link(ModuleNode from, Reference.Kind kind, ModuleNode to, String... names) {
        List<Reference> references = new ArrayList<>(from.syntax().references());
        references.add(new Reference(
                kind,
                "",
                0,
                0,
                Stream.of(names).map(name -> new Reference.Binding(name, name)).toList()));
        setSyntax(from, new ModuleSyntax(references, List.of(), List.of(), Set.of()));
        from.targets = Stream.concat(from.targets.stream(), Stream.of(new Target.Module(to)))
                .toList();
        to.importers.add(from);
    }

    public static void setSyntax(ModuleNode node, ModuleSyntax syntax) {
        node.compiled = new CompiledModule(node.id(), "", syntax, Reads.NONE, null);
    }
}
