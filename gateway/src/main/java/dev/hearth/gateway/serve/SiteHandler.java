package dev.hearth.gateway.serve;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.gateway.http.PageRequests;
import dev.hearth.gateway.http.Replies;
import dev.hearth.gateway.link.ClientFiles;
import dev.hearth.gateway.link.ModuleUrls;
import dev.hearth.gateway.pack.PackRoutes;
import dev.hearth.gateway.site.LiveSite;
import dev.hearth.gateway.site.Locator;
import dev.hearth.gateway.site.Site;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.module.FileKinds;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.ScriptText;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.ext.web.RoutingContext;
import java.util.Optional;
import java.util.function.Predicate;

/** Decodes a request's path once, takes the base off it, and hands it to the route that it names. */
public final class SiteHandler implements Handler<RoutingContext> {
    private final LiveSite live;
    private final Predicate<RoutingContext> mustPassOn;

    /** It passes on a request for no file while {@code mustPassOn} says that a later route is to see it first. */
    public SiteHandler(LiveSite live, Predicate<RoutingContext> mustPassOn) {
        this.mustPassOn = mustPassOn;
        this.live = live;
    }

    @Override
    public void handle(RoutingContext context) {
        Optional<String> decoded = UrlPaths.decode(context.request().path()).filter(path -> path.indexOf('\0') < 0);
        if (decoded.isEmpty()) {
            Replies.refuse(context, 400, "The path is not valid percent-encoded UTF-8.");
            return;
        }
        if (PageRequests.isNavigation(context)) {
            live.retryBroken();
        }
        Site site = live.site();
        Optional<String> path = site.urls().withoutBase(decoded.get());
        if (path.isPresent() && site.resumption().isAheadOfGraph() && needsGraph(context, site, path.get())) {
            site.resumption().catchUp().onComplete(loaded -> handle(context));
        } else if (path.isPresent()) {
            route(context, site, path.get()).ifPresentOrElse(answer -> answer.onFailure(context::fail), context::next);
        } else if (mustPassOn.test(context)) {
            context.next();
        } else if (decoded.get().equals("/")
                || site.urls().withoutBase(decoded.get() + "/").isPresent()) {
            String query = context.request().query();
            context.redirect(site.settings().page().base() + (query == null ? "" : "?" + query));
        } else {
            Replies.refuse(
                    context,
                    404,
                    "This project is served under " + site.settings().page().base());
        }
    }

    /** Only the graph knows virtual modules, package bundles, and which files outside the project are imported. */
    private static boolean needsGraph(RoutingContext context, Site site, String path) {
        if (path.startsWith(ModuleUrls.OWN)) {
            return !path.startsWith(ClientFiles.FOLDER)
                    && !path.startsWith(PackRoutes.PACKS)
                    && !path.equals(PackRoutes.RUN);
        }
        String query = requireNonNullElse(context.request().query(), "");
        Locator.Location location = site.locator().locate(path, query);
        String extension = FilePaths.extension(path);
        boolean standsAlone = PageRequests.wantsPage(context, path)
                || extension.equals("html")
                || FileKinds.ASSETS.contains(extension)
                || FileKinds.STYLES.contains(extension);
        return location instanceof Locator.Forbidden || !(standsAlone || location instanceof Locator.PublicFile);
    }

    private Optional<Future<?>> route(RoutingContext context, Site site, String path) {
        if (path.startsWith(ModuleUrls.OWN) || path.equals("/@vite/client") || path.equals("/@react-refresh")) {
            return ownRoute(context, site, path);
        }
        var files = new FileRoutes(site, live.tabs());
        return files.serve(context, path)
                .or(() -> mustPassOn.test(context) ? Optional.empty() : files.servePageFor(context, path));
    }

    private static Optional<Future<?>> ownRoute(RoutingContext context, Site site, String path) {
        ClientFiles client = site.linker().client();
        if (path.startsWith(ClientFiles.FOLDER)) {
            client.serve(context, path.substring(ClientFiles.FOLDER.length()));
            return Optional.of(Future.succeededFuture());
        }
        if (path.startsWith(PackRoutes.PACKS)) {
            return Optional.of(new PackRoutes(site).pack(context, path.substring(PackRoutes.PACKS.length())));
        }
        return switch (path) {
            case PackRoutes.RUN -> Optional.of(new PackRoutes(site).run(context));
            case PackRoutes.LOAD -> Optional.of(new PackRoutes(site).load(context));
            case ModuleRoutes.MAP -> Optional.of(new ModuleRoutes(site).sourceMap(context));
            case "/@vite/client" -> {
                // For pages that a back end renders, with the script tags that were written for Vite.
                Replies.revalidated(
                        context, Replies.SCRIPT, "export * from " + ScriptText.quote(client.url("client.js")) + ";\n");
                yield Optional.of(Future.succeededFuture());
            }
            case "/@react-refresh" ->
                Optional.of(new ModuleRoutes(site).forwardTo(context, new ModuleId(BuiltIns.REACT_REFRESH, "")));
            default -> Optional.empty();
        };
    }
}
