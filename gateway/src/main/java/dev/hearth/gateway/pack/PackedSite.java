package dev.hearth.gateway.pack;

import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.gateway.graph.Watches;
import dev.hearth.gateway.link.LinkedSite;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.sourcemap.SourceMap;
import io.vertx.core.Future;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What the delivery of packs needs of a site. */
public interface PackedSite extends LinkedSite {
    Packs packs();

    Watches watches();

    SavedPacks resumption();

    List<ModuleId> preamble();

    Future<Set<ModuleNode>> crawl(Collection<ModuleNode> starts);

    Future<Map<ModuleNode, SourceMap>> sourceMaps(List<ModuleNode> nodes);
}
