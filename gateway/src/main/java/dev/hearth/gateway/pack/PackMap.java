package dev.hearth.gateway.pack;

import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.protocol.sourcemap.SourceMap;
import io.vertx.core.Future;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.List;

/** A pack's source map: an index of its modules' maps, made when a browser's tools ask for it. */
final class PackMap {
    private final PackedSite site;

    PackMap(PackedSite site) {
        this.site = site;
    }

    Future<JsonObject> of(Pack pack) {
        List<ModuleNode> mapped = pack.pieces().stream()
                .filter(PackMap::isMapped)
                .map(Pack.Piece::node)
                .toList();
        return site.sourceMaps(mapped).map(maps -> {
            var sections = new JsonArray();
            int line = linesIn(pack.header());
            for (Pack.Piece piece : pack.pieces()) {
                String text = piece.text().text();
                SourceMap own = maps.get(piece.node());
                SourceMap map = own != null && isMapped(piece)
                        ? WrappedModule.wrap(piece.node(), site.linker()).shift(own)
                        : SourceMap.identity(text)
                                .withSource(site.urls().of(piece.node().id()), text);
                var offset = new JsonObject().put("line", line).put("column", 0);
                sections.add(new JsonObject().put("offset", offset).put("map", map.toJson()));
                line += linesIn(text);
            }
            return new JsonObject().put("version", 3).put("sections", sections);
        });
    }

    private static int linesIn(String text) {
        return (int) text.chars().filter(c -> c == '\n').count();
    }

    /** A module that has changed since it was packed is shown as the text that runs. */
    private static boolean isMapped(Pack.Piece piece) {
        return piece.node().fault() == null && piece.revision() == piece.node().revision();
    }
}
