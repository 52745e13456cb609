package dev.hearth.gateway.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.gateway.graph.Target;
import dev.hearth.gateway.http.Replies;
import dev.hearth.gateway.http.RequestLog;
import dev.hearth.gateway.link.ModuleUrls;
import dev.hearth.gateway.link.NativeModule;
import dev.hearth.gateway.site.Site;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.module.Mark;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.sourcemap.SourceMap;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.ext.web.RoutingContext;
import java.net.URLEncoder;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Native modules, compiled stylesheets, and their source maps. */
final class ModuleRoutes {
    static final String MAP = ModuleUrls.OWN + "map";

    /** A plugin adds this line to a module to keep it without a source map. */
    private static final String NO_SOURCE_MAP = "\n//! no source map\n";

    private final Site site;

    ModuleRoutes(Site site) {
        this.site = site;
    }

    Future<?> module(RoutingContext context, ModuleId id) {
        return whenLoaded(context, id, node -> send(context, node));
    }

    /** For a request by another URL than the module's own. */
    Future<?> forwardTo(RoutingContext context, ModuleId id) {
        return whenLoaded(context, id, node -> forward(context, node));
    }

    private void forward(RoutingContext context, ModuleNode node) {
        Replies.revalidated(context, Replies.SCRIPT, NativeModule.forwarding(node, site.linker()));
    }

    private Future<?> whenLoaded(RoutingContext context, ModuleId id, Consumer<ModuleNode> answer) {
        RequestLog.answeredBy(context, id);
        ModuleNode node = site.graph().requested(id);
        return site.crawler().crawlNew(List.of(node)).onSuccess(loaded -> {
            site.reportFaults();
            Diagnostic fault = site.linker().faultOf(node);
            if (fault != null) {
                node.wasServedBroken(true);
                Replies.refuse(context, 500, fault.render());
            } else {
                answer.accept(node);
            }
        });
    }

    Future<?> sourceMap(RoutingContext context) {
        Optional<ModuleNode> node = site.locator()
                .moduleAt(context.request().getParam("m", ""))
                .flatMap(site.graph()::find)
                .filter(found -> found.isLoaded() && found.fault() == null);
        if (node.isEmpty()) {
            Replies.refuse(context, 404, "No page has loaded this module.");
            return Future.succeededFuture();
        }
        return site.sourceMaps(List.of(node.get())).onSuccess(maps -> {
            SourceMap map =
                    NativeModule.link(node.get(), site.linker()).shift(maps.getOrDefault(node.get(), SourceMap.EMPTY));
            Replies.revalidated(context, Replies.JSON, map.toJson().encode());
        });
    }

    private void send(RoutingContext context, ModuleNode node) {
        node.markServed();
        String code = NativeModule.link(node, site.linker()).apply();
        if (node.id().has("direct")) {
            Replies.revalidated(context, Replies.STYLE, code);
        } else if (node.isBundle() && importsOnlyItsBundle(node)) {
            Replies.immutable(context, Replies.SCRIPT, Buffer.buffer(code + mapComment(node)));
        } else if (node.stamp() > 0 && !context.queryParams().contains("t")) {
            forward(context, node);
        } else {
            Replies.revalidated(context, Replies.SCRIPT, code + mapComment(node));
        }
    }

    /** Any other URL in it can change while its own name does not. */
    private static boolean importsOnlyItsBundle(ModuleNode node) {
        boolean needsClient = node.syntax().marks().stream()
                .anyMatch(mark -> mark.kind() == Mark.Kind.IMPORT_META || mark.kind() == Mark.Kind.COMPUTED_IMPORT);
        return !needsClient
                && node.targets().stream()
                        .allMatch(target -> target instanceof Target.Module module
                                && !module.node().id().isFile());
    }

    private String mapComment(ModuleNode node) {
        if (!node.isBundle() && node.code().contains(NO_SOURCE_MAP)) {
            return "";
        }
        String url = URLEncoder.encode(site.urls().of(node.id()), UTF_8);
        return "\n//# sourceMappingURL=" + site.urls().under(MAP) + "?m=" + url + "\n";
    }
}
