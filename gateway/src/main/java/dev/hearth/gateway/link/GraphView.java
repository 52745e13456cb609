package dev.hearth.gateway.link;

import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.gateway.graph.Target;
import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.ModuleSyntax;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The module graph as plugins query it. */
public final class GraphView {
    private GraphView() {}

    public static JsonArray describe(Stream<ModuleNode> nodes, LinkedSite site) {
        return new JsonArray(nodes.map(
                        node -> new JsonObject().put("id", node.id().toString()).put("url", urlOf(node, site)))
                .toList());
    }

    public static List<ModuleNode> nodes(JsonArray ids, LinkedSite site) {
        return ids.stream()
                .flatMap(id -> site.graph().find(ModuleId.parse(id.toString())).stream())
                .toList();
    }

    /** Plugins know URLs without the base, and may leave out the mark of an import. */
    public static Optional<ModuleNode> atUrl(String url, LinkedSite site) {
        return site.moduleAt(site.urls().under(url))
                .or(() -> site.moduleAt(url))
                .flatMap(site.graph()::find)
                .or(() -> site.graph().find(ModuleId.parse(url)));
    }

    public static Stream<ModuleNode> find(String by, String value, LinkedSite site) {
        Stream<ModuleNode> named = site.graph().find(ModuleId.parse(value)).stream();
        return switch (by) {
            case "id" -> named;
            case "url" -> atUrl(value, site).stream();
            case "file" ->
                site.graph().nodes().stream().filter(node -> node.id().path().equals(value));
            case "import" -> named.flatMap(node -> node.importers().stream());
            case "importer" ->
                named.flatMap(node -> node.targets().stream())
                        .flatMap(target ->
                                target instanceof Target.Module module ? Stream.of(module.node()) : Stream.empty());
            case "selfAccepting" -> named.filter(node -> node.syntax().has(ModuleSyntax.Trait.ACCEPTS_SELF));
            default ->
                site.graph().nodes().stream().filter(node -> !node.id().path().startsWith(BuiltIns.PREFIX));
        };
    }

    private static String urlOf(ModuleNode node, LinkedSite site) {
        return site.urls().of(node.id()).substring(site.urls().under("").length());
    }
}
