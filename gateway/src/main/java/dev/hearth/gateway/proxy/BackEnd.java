package dev.hearth.gateway.proxy;

import dev.hearth.protocol.diagnostic.DiagnosticException;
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
import io.vertx.core.net.impl.ConnectionBase;
import io.vertx.httpproxy.Body;
import io.vertx.httpproxy.HttpProxy;
import io.vertx.httpproxy.ProxyContext;
import io.vertx.httpproxy.ProxyInterceptor;
import io.vertx.httpproxy.ProxyRequest;
import io.vertx.httpproxy.ProxyResponse;
import java.net.URI;
import java.net.URISyntaxException;

/** One request on its way to a back end, streamed both ways by Vert.x's proxy. */
final class BackEnd implements ProxyInterceptor {
    private static final long CONNECT_TIMEOUT_MS = 30_000;
    private static final int SWITCHING_PROTOCOLS = 101;

    private final ProxyRule rule;
    private final URI target;
    private final String uri;
    private final HttpClient client;
    private final Terminal terminal;

    BackEnd(ProxyRule rule, String uri, HttpClient client, Terminal terminal) {
        this.rule = rule;
        this.target = parse(rule);
        this.uri = target.getRawPath().replaceFirst("/$", "") + (uri.startsWith("/") ? uri : "/" + uri);
        this.client = client;
        this.terminal = terminal;
    }

    void forward(HttpServerRequest request) {
        boolean isSecure =
                target.getScheme().equals("https") || target.getScheme().equals("wss");
        var options = new RequestOptions()
                .setHost(target.getHost())
                .setPort(target.getPort() > 0 ? target.getPort() : isSecure ? 443 : 80)
                .setSsl(isSecure)
                .setConnectTimeout(CONNECT_TIMEOUT_MS);
        if (request.canUpgradeToWebSocket()) {
            tunnel(request, options);
            return;
        }
        HttpProxy.reverseProxy(client)
                .origin(context -> client.request(options))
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
        client.request(options)
                .compose(HttpClientRequest::connect)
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
                        ? HostAndPort.authority(target.getHost(), target.getPort())
                        : request.proxiedRequest().authority());
        rule.headers().forEach(request::putHeader);
        return context.sendRequest().otherwise(failure -> unreachable(request, failure));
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

    private static URI parse(ProxyRule rule) {
        try {
            var target = new URI(rule.target());
            if (target.getHost() == null || target.getScheme() == null) {
                throw new URISyntaxException(rule.target(), "no scheme or host");
            }
            return target;
        } catch (URISyntaxException e) {
            throw new DiagnosticException(
                    "server.proxy",
                    "the target \"" + rule.target() + "\" is not a URL",
                    "write it as http://localhost:3000.");
        }
    }
}
