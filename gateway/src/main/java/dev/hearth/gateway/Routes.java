package dev.hearth.gateway;

import dev.hearth.gateway.api.ApiRoutes;
import dev.hearth.gateway.graph.Services;
import dev.hearth.gateway.guard.RequestGuard;
import dev.hearth.gateway.http.PageRequests;
import dev.hearth.gateway.http.Replies;
import dev.hearth.gateway.http.RequestLog;
import dev.hearth.gateway.plugins.Exchanges;
import dev.hearth.gateway.plugins.PackedMiddleware;
import dev.hearth.gateway.plugins.PluginMiddleware;
import dev.hearth.gateway.plugins.PluginSockets;
import dev.hearth.gateway.preview.OutputFiles;
import dev.hearth.gateway.proxy.BackEnds;
import dev.hearth.gateway.serve.SiteHandler;
import dev.hearth.gateway.serve.UrlModules;
import dev.hearth.gateway.site.LiveSite;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.settings.ServerSettings;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.util.function.Supplier;

/** A request's whole path through a dev server, in order. */
final class Routes {
    private Routes() {}

    static Router create(
            Vertx vertx,
            Bus bus,
            LiveSite live,
            Exchanges exchanges,
            PrometheusMeterRegistry registry,
            Terminal terminal) {
        Router router = Router.router(vertx);
        Supplier<ServerSettings> server = () -> live.site().settings().server();
        router.route().handler(new RequestLog(terminal));
        // Before all that answer, so that no route answers a host or a site that we do not serve.
        router.route().handler(new RequestGuard(server));
        router.route().handler(new PluginMiddleware(live, exchanges, true));
        var backEnds = new BackEnds(vertx, bus, terminal, () -> server.get().proxy());
        router.route().handler(backEnds);
        router.get("/__hearth/ready").handler(context -> context.end("ready\n"));
        router.getWithRegex(".*/__hearth/socket").handler(live.tabs()::connect);
        router.get().handler(new PluginSockets(() -> live.site().services(), exchanges, backEnds));
        // The figures are those of the whole page, which a saved one would otherwise be ahead of.
        router.get("/__hearth/api/stats")
                .handler(context -> live.site().resumption().catchUp().onComplete(loaded -> context.next()));
        ApiRoutes.mount(router, bus, registry);
        var lateMiddleware = new PluginMiddleware(live, exchanges, false);
        var urlModules = new UrlModules(live);
        var files = new SiteHandler(live, context -> urlModules.awaits(context) || lateMiddleware.awaits(context));
        router.get().handler(context -> afterEdits(context, live));
        router.get().handler(new PackedMiddleware(live));
        router.route()
                .method(HttpMethod.GET)
                .method(HttpMethod.HEAD)
                .handler(files)
                .handler(urlModules);
        router.route().handler(lateMiddleware);
        // Again, for the page that answers client-side routes, which that middleware comes before.
        router.route().method(HttpMethod.GET).method(HttpMethod.HEAD).handler(files);
        return withRefusals(router, terminal);
    }

    private static void afterEdits(RoutingContext context, LiveSite live) {
        if (PageRequests.isNavigation(context)) {
            live.awaitEdits().onComplete(applied -> context.next());
        } else {
            context.next();
        }
    }

    /** The same for a preview, whose files take the place of the site. */
    static Router forPreview(
            Vertx vertx, Services services, Exchanges exchanges, OutputFiles files, Terminal terminal) {
        Router router = Router.router(vertx);
        ServerSettings server = services.settings().build().preview();
        router.route().handler(new RequestGuard(() -> server));
        router.route().handler(new PluginMiddleware(services, exchanges, true));
        var backEnds = new BackEnds(vertx, services.bus(), terminal, server::proxy);
        router.route().handler(backEnds);
        router.get().handler(new PluginSockets(() -> services, exchanges, backEnds));
        router.get("/__hearth/ready").handler(context -> context.end("ready\n"));
        router.route().method(HttpMethod.GET).method(HttpMethod.HEAD).handler(files::serveFile);
        router.route().handler(new PluginMiddleware(services, exchanges, false));
        router.route().method(HttpMethod.GET).method(HttpMethod.HEAD).handler(files::serveFileOrPage);
        return withRefusals(router, terminal);
    }

    private static Router withRefusals(Router router, Terminal terminal) {
        router.route().handler(context -> Replies.refuse(context, 404, "Not found: nothing is at this path."));
        router.route().failureHandler(context -> answerFailure(context, terminal));
        router.errorHandler(400, context -> Replies.refuse(context, 400, "The request is malformed."));
        return router;
    }

    private static void answerFailure(RoutingContext context, Terminal terminal) {
        Throwable failure = context.failure();
        if (failure == null || (context.statusCode() >= 400 && context.statusCode() < 500)) {
            Replies.refuse(context, context.statusCode(), "The request is malformed.");
            return;
        }
        Diagnostic fault = Diagnostic.from(context.request().path(), failure);
        terminal.error(fault);
        Replies.refuse(context, 500, fault.render());
    }
}
