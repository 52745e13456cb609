package dev.hearth.gateway.proxy;

import dev.hearth.gateway.link.ModuleUrls;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.settings.ConfigMessages;
import dev.hearth.protocol.settings.ServerSettings.ProxyRule;
import dev.hearth.protocol.settings.TextPattern;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.json.Json;
import io.vertx.core.json.JsonArray;
import io.vertx.ext.web.RoutingContext;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Hands the requests that {@code server.proxy} names to their back ends. Nothing is loaded until one matches. */
public final class BackEnds implements Handler<RoutingContext> {
    /** Event streams hold a connection each for as long as their tab is open. */
    private static final int CONNECTIONS = 256;

    private static final int MAX_HEADERS = 256 << 10;

    /** Set by the middleware that runs a rule's {@code bypass} function. */
    private static final String BYPASSED = "x-hearth-bypassed";

    private final Vertx vertx;
    private final Bus bus;
    private final Terminal terminal;
    private final Supplier<List<ProxyRule>> rules;
    private final Map<Boolean, HttpClient> clients = new HashMap<>();

    public BackEnds(Vertx vertx, Bus bus, Terminal terminal, Supplier<List<ProxyRule>> rules) {
        this.vertx = vertx;
        this.bus = bus;
        this.terminal = terminal;
        this.rules = rules;
    }

    @Override
    public void handle(RoutingContext context) {
        if (context.request().headers().contains(BYPASSED)) {
            context.next();
            return;
        }
        String uri = context.request().uri();
        boolean isSocket = context.request().headers().contains(HttpHeaders.UPGRADE, "websocket", true);
        for (ProxyRule rule : rules.get()) {
            if (matches(rule, uri)
                    && !uri.contains(ModuleUrls.OWN)
                    && (!isSocket || rule.webSockets() || rule.target().startsWith("ws"))) {
                context.request().pause();
                rewritten(rule, uri)
                        .map(target -> new BackEnd(rule, target, clientFor(rule), terminal))
                        .onSuccess(backEnd -> backEnd.forward(context.request()))
                        .onFailure(context::fail);
                return;
            }
        }
        context.next();
    }

    /** Joins a WebSocket request to a port on this machine, with some more headers. */
    public void tunnel(HttpServerRequest request, int port, Map<String, String> headers) {
        var rule = new ProxyRule("", "ws://127.0.0.1:" + port, false, true, true, headers, null);
        new BackEnd(rule, request.uri(), clientFor(rule), terminal).forward(request);
    }

    private static boolean matches(ProxyRule rule, String uri) {
        return rule.context().startsWith("^")
                ? new TextPattern(rule.context(), "").compile().matcher(uri).find()
                : uri.startsWith(rule.context());
    }

    private Future<String> rewritten(ProxyRule rule, String uri) {
        String function = rule.rewrite();
        if (function == null) {
            return Future.succeededFuture(uri);
        }
        return bus.request(
                        ConfigMessages.CALL,
                        new ConfigMessages.Call(function, JsonArray.of(uri).encode()))
                .map(returned -> Json.decodeValue(returned.json()) instanceof String path ? path : uri);
    }

    private HttpClient clientFor(ProxyRule rule) {
        return clients.computeIfAbsent(
                rule.verifyCertificate(),
                verifies -> vertx.createHttpClient(
                        new HttpClientOptions()
                                .setMaxHeaderSize(MAX_HEADERS)
                                .setTrustAll(!verifies)
                                .setVerifyHost(verifies),
                        new PoolOptions().setHttp1MaxSize(CONNECTIONS)));
    }
}
