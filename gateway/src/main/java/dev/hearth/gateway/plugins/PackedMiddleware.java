package dev.hearth.gateway.plugins;

import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.gateway.pack.PackRoutes;
import dev.hearth.gateway.saved.SavedRequests;
import dev.hearth.gateway.site.LiveSite;
import dev.hearth.gateway.site.Site;
import dev.hearth.protocol.bus.Futures;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.plugin.ScriptMessages.Entry;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.RoutingContext;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * A packed page never asks for its modules' URLs, which a plugin's middleware may answer. So before packs are made, the
 * middleware is shown a request for each module, all in one crossing, and a script that it gives becomes that module.
 */
public final class PackedMiddleware implements Handler<RoutingContext> {
    private final LiveSite live;

    public PackedMiddleware(LiveSite live) {
        this.live = live;
    }

    @Override
    public void handle(RoutingContext context) {
        Site site = live.site();
        String path = context.request().path();
        boolean isRun = path.equals(site.urls().under(PackRoutes.RUN));
        boolean isLoad = path.equals(site.urls().under(PackRoutes.LOAD))
                && !context.queryParams().contains("expected");
        if (!(isRun || isLoad)
                || site.settings().plugins().routesBefore().stream().allMatch(route -> route.endsWith("/@emitted"))) {
            context.next();
            return;
        }
        List<String> urls = context.queryParam("m");
        Future<Boolean> isSaved = isRun
                ? site.resumption().importsFor(urls).map(saved -> saved.isPresent())
                : Future.succeededFuture(false);
        isSaved.compose(saved -> saved
                        ? Future.succeededFuture()
                        : site.resumption().catchUp().compose(loaded -> offer(context, site, new HashSet<>())))
                .onSuccess(done -> context.next())
                .onFailure(context::fail);
    }

    /** It goes on until the answers import nothing that middleware has not seen. */
    private Future<Void> offer(RoutingContext context, Site site, Set<ModuleNode> seen) {
        List<ModuleNode> entries = context.queryParam("m").stream()
                .flatMap(url -> site.moduleAt(url).stream())
                .map(site.graph()::requested)
                .toList();
        Future<Set<ModuleNode>> found = context.queryParams().contains("alone")
                ? Future.succeededFuture(Set.copyOf(entries))
                : site.crawl(entries);
        return found.compose(modules -> {
            Map<String, ModuleNode> byUrl = new TreeMap<>();
            for (ModuleNode node : modules) {
                String url = site.urls().of(node.id());
                if (!node.id().path().startsWith(BuiltIns.PREFIX)
                        && seen.add(node)
                        && PluginMiddleware.covers(site.settings().plugins().routesBefore(), url)) {
                    byUrl.put(url, node);
                }
            }
            return ask(context.request(), byUrl.keySet(), site).compose(scripts -> {
                List<ModuleNode> changed = new ArrayList<>();
                byUrl.forEach((url, node) -> take(node, scripts, url, site, changed));
                return changed.isEmpty()
                        ? Future.succeededFuture()
                        : Futures.mapAll(changed, site.graph()::reload).compose(loaded -> offer(context, site, seen));
            });
        });
    }

    private static Future<JsonObject> ask(HttpServerRequest request, Set<String> urls, Site site) {
        SavedRequests saved = site.services().savedRequests();
        List<String> parts = new ArrayList<>(urls);
        PluginMiddleware.DECIDING_HEADERS.forEach(name -> parts.add(String.valueOf(request.getHeader(name))));
        String key = Digest.ofParts(parts).brief();
        Optional<String> known = urls.isEmpty() ? Optional.of("{}") : saved.pass(key);
        if (known.isPresent()) {
            return Future.succeededFuture(new JsonObject(known.get()));
        }
        var question = JsonObject.of("head", Exchange.headOf(request), "urls", new JsonArray(List.copyOf(urls)));
        return site.services()
                .callPlugins(Entry.OFFER_MODULES, request.path(), question)
                .onSuccess(scripts -> saved.notePass(key, scripts.encode()));
    }

    /** A script that varies while the server runs is not one to save. */
    private static void take(ModuleNode node, JsonObject scripts, String url, Site site, List<ModuleNode> changed) {
        String script = scripts.getString(url);
        Map<String, String> answered = site.services().savedRequests().scripts();
        if (script == null && answered.remove(node.id().toString()) != null) {
            site.services().removeInlineText(node.id());
            changed.add(node);
        } else if (script != null && !Objects.equals(script, site.services().inlineText(node.id()))) {
            if (answered.put(node.id().toString(), script) != null) {
                site.resumption().distrust(node.id());
            }
            site.services().setInlineText(node.id(), script);
            changed.add(node);
        }
    }
}
