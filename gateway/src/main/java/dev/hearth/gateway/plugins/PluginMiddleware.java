package dev.hearth.gateway.plugins;

import dev.hearth.gateway.graph.Services;
import dev.hearth.gateway.link.ModuleUrls;
import dev.hearth.gateway.site.LiveSite;
import dev.hearth.protocol.settings.PluginSettings;
import io.vertx.core.Handler;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;

/**
 * Takes requests to the plugins' middleware, at one of its two places among the routes. A request whose path lies under
 * none of the middleware's never leaves the gateway.
 */
public final class PluginMiddleware implements Handler<RoutingContext> {
    private final Supplier<Services> services;
    private final Runnable beforeExchange;
    private final Exchanges exchanges;
    private final boolean early;
    private final String passedKey;

    public PluginMiddleware(LiveSite live, Exchanges exchanges, boolean early) {
        this(() -> live.site().services(), () -> live.site().graph().forgetOldLookups(), exchanges, early);
    }

    /** For a server that has no modules, and whose settings never change. */
    public PluginMiddleware(Services services, Exchanges exchanges, boolean early) {
        this(() -> services, () -> {}, exchanges, early);
    }

    private PluginMiddleware(Supplier<Services> services, Runnable beforeExchange, Exchanges exchanges, boolean early) {
        this.services = services;
        this.beforeExchange = beforeExchange;
        this.exchanges = exchanges;
        this.early = early;
        this.passedKey = "plugin-middleware-" + early;
    }

    /** Whether the request has yet to go through this middleware. */
    public boolean awaits(RoutingContext context) {
        PluginSettings plugins = services.get().settings().plugins();
        List<String> routes = early ? plugins.routesBefore() : plugins.routesAfter();
        if (routes.isEmpty()
                || context.get(passedKey) != null
                || context.request().canUpgradeToWebSocket()) {
            return false;
        }
        String path = context.request().path();
        return !path.contains(ModuleUrls.OWN)
                && routes.stream().anyMatch(route -> path.regionMatches(true, 0, route, 0, route.length()))
                && routes.stream().noneMatch(route -> route.startsWith("!") && path.startsWith(route.substring(1)));
    }

    @Override
    public void handle(RoutingContext context) {
        if (!awaits(context)) {
            // A new URL starts the routes over with no headers, so those of the first time are set here.
            JsonArray headers = context.get(passedKey);
            if (headers != null) {
                Exchange.setHeaders(context.response(), headers);
            }
            context.next();
            return;
        }
        beforeExchange.run();
        exchanges
                .open(context, services.get())
                .run(early)
                .onSuccess(passed -> passed.ifPresent(request -> passOn(context, request)))
                .onFailure(context::fail);
    }

    private void passOn(RoutingContext context, JsonObject passed) {
        HttpServerRequest request = context.request();
        context.put(passedKey, passed.getJsonArray("headers"));
        JsonObject headers = passed.getJsonObject("requestHeaders");
        List.copyOf(request.headers().names()).stream()
                .filter(name -> !headers.containsKey(name.toLowerCase(Locale.ROOT)))
                .forEach(request.headers()::remove);
        headers.forEach(header -> {
            if (header.getValue() instanceof String value
                    && !value.equals(String.join(", ", request.headers().getAll(header.getKey())))) {
                request.headers().set(header.getKey(), value);
            }
        });
        String url = passed.getString("url");
        if (url.equals(request.uri()) || !url.startsWith("/")) {
            handle(context);
        } else {
            context.reroute(url);
        }
    }
}
