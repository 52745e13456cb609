package dev.hearth.gateway.plugins;

import dev.hearth.gateway.graph.Services;
import dev.hearth.gateway.link.ModuleUrls;
import dev.hearth.gateway.saved.SavedRequests;
import dev.hearth.gateway.site.LiveSite;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.settings.PluginSettings;
import io.vertx.core.Handler;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.RoutingContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Takes requests to the plugins' middleware, at one of its two places among the routes. A request whose path lies under
 * none of the middleware's never leaves the gateway.
 */
public final class PluginMiddleware implements Handler<RoutingContext> {
    static final List<String> DECIDING_HEADERS =
            List.of("accept", "accept-language", "authorization", "cookie", "user-agent");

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
        boolean isFromEngine = early && exchanges.isPass(context.request().getHeader(Exchanges.PASS_HEADER));
        return !isFromEngine && covers(routes, context.request().path());
    }

    static boolean covers(List<String> routes, String path) {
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
        SavedRequests saved = services.get().savedRequests();
        Optional<String> key = keyOf(context.request());
        Optional<String> known = key.flatMap(saved::pass);
        if (known.isPresent()) {
            context.put(passedKey, new JsonArray(known.get()));
            handle(context);
            return;
        }
        beforeExchange.run();
        exchanges
                .open(context, services.get())
                .run(early)
                .onSuccess(passed -> {
                    String headers = passed.filter(request -> isUntouched(context.request(), request))
                            .map(request -> request.getJsonArray("headers").encode())
                            .orElse(null);
                    key.ifPresent(asked -> saved.notePass(asked, headers));
                    passed.ifPresent(request -> passOn(context, request));
                })
                .onFailure(context::fail);
    }

    /** What middleware commonly decides by. Empty for a request that always goes to it. */
    private Optional<String> keyOf(HttpServerRequest request) {
        if (!request.method().equals(HttpMethod.GET) || request.params().contains("t")) {
            return Optional.empty();
        }
        List<String> parts = new ArrayList<>(List.of(
                passedKey,
                request.uri(),
                String.valueOf(
                        request.authority() == null ? "" : request.authority().host())));
        DECIDING_HEADERS.forEach(name -> parts.add(String.valueOf(request.getHeader(name))));
        return Optional.of(Digest.ofParts(parts).brief());
    }

    private static boolean isUntouched(HttpServerRequest request, JsonObject passed) {
        JsonObject headers = passed.getJsonObject("requestHeaders");
        return passed.getString("url").equals(request.uri())
                && request.headers().names().stream()
                        .allMatch(name -> headers.containsKey(name.toLowerCase(Locale.ROOT)))
                && headers.stream()
                        .allMatch(header -> header.getKey().equals("host")
                                || String.join(", ", request.headers().getAll(header.getKey()))
                                        .equals(header.getValue()));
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
