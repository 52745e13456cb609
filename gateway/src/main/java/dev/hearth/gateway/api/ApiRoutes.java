package dev.hearth.gateway.api;

import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.cache.HubMessages.Role;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.vertx.core.Handler;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.util.function.Function;

/** The REST routes, metrics and dashboard that a dev server and a hub both have. */
public final class ApiRoutes {
    public static final String API = "/__hearth/api";

    private ApiRoutes() {}

    /** For a dev server, after its guards on host and origin. */
    public static void mount(Router router, Bus bus, PrometheusMeterRegistry registry) {
        mount(router, bus, registry, role -> RoutingContext::next, true);
        mountFallback(router);
    }

    /**
     * @param needs gives the handler that lets only callers with a role pass
     * @param compiles whether there is a transform-service to ask
     */
    public static void mount(
            Router router,
            Bus bus,
            PrometheusMeterRegistry registry,
            Function<Role, Handler<RoutingContext>> needs,
            boolean compiles) {
        var catalog = new CatalogHandlers(bus);
        var dashboard = new DashboardFiles();
        Handler<RoutingContext> read = needs.apply(Role.READ);
        Handler<RoutingContext> admin = needs.apply(Role.ADMIN);
        router.route(API + "/*").failureHandler(Problem::send);
        router.get("/__hearth/metrics")
                .handler(read)
                .handler(new MetricsHandler(registry))
                .failureHandler(Problem::send);
        router.get(API + "/stats").handler(read).handler(new StatsHandler(bus, compiles));
        router.get(API + "/traffic").handler(read).handler(new TrafficHandler(registry));
        router.get(API + "/cache").handler(read).handler(catalog::summary);
        router.get(API + "/cache/entries").handler(read).handler(catalog::list);
        router.delete(API + "/cache/entries").handler(admin).handler(catalog::purge);
        router.get(API + "/cache/entries/:key").handler(read).handler(catalog::show);
        router.delete(API + "/cache/entries/:key").handler(admin).handler(catalog::remove);
        router.get(API + "/openapi.json").handler(request -> dashboard.send(request, "openapi.json"));
        router.get("/__hearth").handler(request -> dashboard.send(request, "index.html"));
        router.get("/__hearth/dashboard/:file").handler(request -> dashboard.send(request, request.pathParam("file")));
    }

    /** Last, so that a wrong route below the API gets a problem, and never a page. */
    public static void mountFallback(Router router) {
        router.route(API + "/*")
                .handler(request -> request.fail(new Problem(
                        404,
                        "there is no " + request.request().method() + " route at this path",
                        "see " + API + "/openapi.json for the routes.")));
    }
}
