package dev.hearth.gateway.proxy;

import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.settings.ServerSettings.ProxyRule;
import io.netty.channel.ChannelConfig;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.RequestOptions;
import io.vertx.core.net.HostAndPort;
import io.vertx.core.net.NetSocket;
import io.vertx.core.net.SocketAddress;
import io.vertx.core.net.impl.ConnectionBase;
import io.vertx.httpproxy.Body;
import io.vertx.httpproxy.HttpProxy;
import io.vertx.httpproxy.ProxyContext;
import io.vertx.httpproxy.ProxyInterceptor;
import io.vertx.httpproxy.ProxyRequest;
import io.vertx.httpproxy.ProxyResponse;
import java.util.Map;

/** One request on its way to a back end, streamed both ways by Vert.x's proxy. */
final class BackEnd implements ProxyInterceptor {
    private static final long CONNECT_TIMEOUT_MS = 30_000;
    private static final int SWITCHING_PROTOCOLS = 101;

    private final ProxyRule rule;
    private final ProxyTarget target;
    private final String uri;
    private final HttpClient client;
    private final Terminal terminal;

    BackEnd(ProxyRule rule, String uri, HttpClient client, Terminal terminal) {
        this.rule = rule;
        this.target = ProxyTarget.parse(rule.target());
        this.uri = target.path() + (uri.startsWith("/") ? uri : "/" + uri);
        this.client = client;
        this.terminal = terminal;
    }

    void forward(HttpServerRequest request) {
        var options = new RequestOptions()
                .setHost(target.host())
                .setPort(target.effectivePort())
                .setSsl(target.isSecure())
                .setConnectTimeout(CONNECT_TIMEOUT_MS);
        if (request.canUpgradeToWebSocket()) {
            tunnel(request, options);
            return;
        }
        HttpProxy.reverseProxy(client)
                .origin(context -> connect(options))
                .addInterceptor(this, true)
                .handle(request);
    }

    /** Vert.x's proxy does this too, but on a worker thread it now and then loses a tab's first message. */
    private void tunnel(HttpServerRequest request, RequestOptions options) {
        request.resume();
        options.setURI(uri).setHeaders(HttpHeaders.headers().addAll(request.headers()));
        if (rule.changeOrigin()) {
            options.removeHeader(HttpHeaders.HOST);
        }
        rule.headers().forEach(options::putHeader);
        forwardedHeaders(request).forEach(options::putHeader);
        connect(options)
                // A tunnel ends by closing, which Vert.x would log as a failure of this request.
                .compose(outgoing -> outgoing.exceptionHandler(closed -> {}).connect())
                .onSuccess(answer -> {
                    request.response()
                            .setStatusCode(answer.statusCode())
                            .headers()
                            .addAll(answer.headers());
                    if (answer.statusCode() == SWITCHING_PROTOCOLS) {
                        join(request, answer.netSocket().pause());
                    } else {
                        request.response().send(answer);
                    }
                })
                .onFailure(failure -> request.response().setStatusCode(502).end(warnUnreachable(failure)));
    }

    /** Nothing is read from the tab until both ends are joined. */
    private static void join(HttpServerRequest request, NetSocket back) {
        ChannelConfig channel =
                ((ConnectionBase) request.connection()).channel().config();
        channel.setAutoRead(false);
        request.toNetSocket().onFailure(failure -> back.close()).onSuccess(front -> {
            front.pipeTo(back);
            back.pipeTo(front);
            channel.setAutoRead(true);
        });
    }

    @Override
    public Future<ProxyResponse> handleProxyRequest(ProxyContext context) {
        ProxyRequest request = context.request().setURI(uri);
        request.setAuthority(
                rule.changeOrigin()
                        ? HostAndPort.authority(target.host(), target.port())
                        : request.proxiedRequest().authority());
        rule.headers().forEach(request::putHeader);
        HttpServerRequest incoming = request.proxiedRequest();
        var rewriter = new ResponseRewriter(rule.rewrites(), target, String.valueOf(incoming.authority()));
        forwardedHeaders(incoming).forEach(request::putHeader);
        return context.sendRequest()
                .onSuccess(response -> rewriter.rewrite(response.headers()))
                .otherwise(failure -> unreachable(request, failure));
    }

    private String warnUnreachable(Throwable failure) {
        String message = "the back end at " + rule.target() + " did not answer (" + failure.getMessage()
                + "). Fix: start it, or correct the target of \"" + rule.context() + "\" in server.proxy.";
        terminal.warn(message);
        return "Hearth: " + message + "\n";
    }

    private ProxyResponse unreachable(ProxyRequest request, Throwable failure) {
        return request.release()
                .response()
                .setStatusCode(502)
                .putHeader(HttpHeaders.CONTENT_TYPE, "text/plain; charset=utf-8")
                .setBody(Body.body(Buffer.buffer(warnUnreachable(failure))));
    }

    /** A back end on {@code localhost} may listen on either loopback address alone, and Node's often do. */
    private Future<HttpClientRequest> connect(RequestOptions options) {
        if (!target.host().equalsIgnoreCase("localhost")) {
            return client.request(options);
        }
        return client.request(at("127.0.0.1", options))
                .recover(refusal -> client.request(at("::1", options)).recover(again -> Future.failedFuture(refusal)));
    }

    private RequestOptions at(String address, RequestOptions options) {
        return new RequestOptions(options).setServer(SocketAddress.inetSocketAddress(target.effectivePort(), address));
    }

    private Map<String, String> forwardedHeaders(HttpServerRequest request) {
        if (!rule.rewrites().forwardedHeaders()) {
            return Map.of();
        }
        return Map.of(
                "x-forwarded-for", request.remoteAddress().hostAddress(),
                "x-forwarded-host", String.valueOf(request.authority()),
                "x-forwarded-port", String.valueOf(request.localAddress().port()),
                "x-forwarded-proto", request.isSSL() ? "https" : "http");
    }
}
