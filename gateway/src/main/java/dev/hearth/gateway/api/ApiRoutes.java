package dev.hearth.gateway.api;

import dev.hearth.protocol.bus.Bus;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.vertx.ext.web.Router;

/** A dev server's REST routes, metrics and dashboard. They come after the guards on host and origin. */
public final class ApiRoutes {
    private ApiRoutes() {}

    public static void mount(Router router, Bus bus, PrometheusMeterRegistry registry) {
        router.get("/__hearth/api/stats").handler(new StatsHandler(bus));
        router.get("/__hearth/metrics").handler(new MetricsHandler(registry));
    }
}
