package dev.hearth.gateway.hub;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.gateway.api.ApiRoutes;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.files.Resources;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.Route;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import io.vertx.junit5.VertxExtension;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(VertxExtension.class)
class OpenApiTest {
    private static final Set<String> PAGES = Set.of("/", "/__hearth", "/__hearth/dashboard/:file");

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

    @Test
    void describesExactlyTheHubsRoutes(Vertx vertx) {
        Router router = Router.router(vertx);
        HubGatewayVerticle.mount(router, Bus.open(vertx), registry);
        assertThat(mounted(router)).isEqualTo(described(true));
    }

    @Test
    void marksWhatADevServerLacks(Vertx vertx) {
        Router router = Router.router(vertx);
        ApiRoutes.mount(router, Bus.open(vertx), registry);
        router.get("/__hearth/ready").handler(RoutingContext::end);
        assertThat(mounted(router)).isEqualTo(described(false));
    }

    private static Set<String> mounted(Router router) {
        Set<String> routes = new TreeSet<>();
        for (Route route : router.getRoutes()) {
            if (route.methods() != null && !PAGES.contains(route.getPath())) {
                route.methods()
                        .forEach(method ->
                                routes.add(method + " " + route.getPath().replaceAll(":(\\w+)", "{$1}")));
            }
        }
        return routes;
    }

    private static Set<String> described(boolean onHub) {
        JsonObject paths = new JsonObject(Resources.text(ApiRoutes.class, "openapi.json")).getJsonObject("paths");
        Set<String> routes = new TreeSet<>();
        for (String path : paths.fieldNames()) {
            for (String method : paths.getJsonObject(path).fieldNames()) {
                if (onHub
                        || !paths.getJsonObject(path)
                                .getJsonObject(method)
                                .getJsonArray("tags")
                                .contains("hub only")) {
                    routes.add(method.toUpperCase(Locale.ROOT) + " " + path);
                }
            }
        }
        return routes;
    }
}
