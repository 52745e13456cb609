package dev.hearth.gateway.hub;

import dev.hearth.gateway.api.ApiRoutes;
import dev.hearth.gateway.api.Problem;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.cache.HubMessages.Role;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.settings.ServerSettings.Https;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.net.PemKeyCertOptions;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The hub's HTTP side. It answers to any host name, because tokens guard it and no browser holds one by default. */
public final class HubGatewayVerticle extends VerticleBase {
    private static final int IDLE_SECONDS = 120;

    private final Bus bus;
    private final PrometheusMeterRegistry registry;
    private final Endpoint endpoint;
    private final Future<?> cacheStarted;
    private volatile int port;

    /** Where it listens. */
    public record Endpoint(String host, int port, @Nullable Https https) {}

    /** @param cacheStarted requests that come before this completes are held */
    public HubGatewayVerticle(Bus bus, PrometheusMeterRegistry registry, Endpoint endpoint, Future<?> cacheStarted) {
        this.bus = bus;
        this.registry = registry;
        this.endpoint = endpoint;
        this.cacheStarted = cacheStarted;
    }

    public String url() {
        String host = endpoint.host().contains(":") ? "[" + endpoint.host() + "]" : endpoint.host();
        return (endpoint.https() == null ? "http://" : "https://") + host + ":" + port;
    }

    @Override
    public Future<?> start() {
        var options = new HttpServerOptions().setIdleTimeout(IDLE_SECONDS).setHttp2ClearTextEnabled(false);
        if (endpoint.https() != null) {
            options.setSsl(true)
                    .setKeyCertOptions(new PemKeyCertOptions()
                            .setCertValue(Buffer.buffer(endpoint.https().certificate()))
                            .setKeyValue(Buffer.buffer(endpoint.https().key())));
        }
        Router router = Router.router(vertx);
        router.route().handler(this::hold);
        mount(router, bus, registry);
        return vertx.createHttpServer(options)
                .requestHandler(router)
                .listen(endpoint.port(), endpoint.host())
                .onSuccess(server -> port = server.actualPort())
                .recover(failure -> Future.failedFuture(cannotListen(failure)));
    }

    static void mount(Router router, Bus bus, PrometheusMeterRegistry registry) {
        var gate = new TokenGate(bus);
        var tokens = new TokenHandlers(bus);
        var batches = new BatchHandlers(bus);
        String api = ApiRoutes.API;
        router.get("/").handler(request -> request.redirect("/__hearth/"));
        router.get("/__hearth/ready").handler(gate::ready).failureHandler(Problem::send);
        ApiRoutes.mount(router, bus, registry, gate::needs, false);
        router.get(api + "/tokens").handler(gate.needs(Role.ADMIN)).handler(tokens::list);
        router.post(api + "/tokens").handler(gate.needs(Role.ADMIN)).handler(tokens::create);
        router.delete(api + "/tokens/:name").handler(gate.needs(Role.ADMIN)).handler(tokens::revoke);
        router.post(api + "/team/fetch").handler(gate.needs(Role.READ)).handler(batches::fetch);
        router.post(api + "/team/entries").handler(gate.needs(Role.WRITE)).handler(batches::upload);
        router.post(api + "/team/usage").handler(gate.needs(Role.WRITE)).handler(batches::report);
        ApiRoutes.mountFallback(router);
        router.errorHandler(400, Problem::send);
    }

    /** The body stays unread until a handler that knows the caller asks for it. */
    private void hold(RoutingContext request) {
        if (request.request().method().equals(HttpMethod.POST)) {
            request.request().pause();
        }
        cacheStarted.onComplete(started -> context.runOnContext(unused -> request.next()));
    }

    private DiagnosticException cannotListen(Throwable failure) {
        return new DiagnosticException(
                endpoint.host() + ":" + endpoint.port(),
                "the hub cannot listen: " + failure.getMessage(),
                failure instanceof IOException || endpoint.https() == null
                        ? "stop what uses the port, or give another --port or --host."
                        : "give --tls-cert and --tls-key a PEM certificate and its unencrypted key.");
    }
}
