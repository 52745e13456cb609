package dev.hearth.launcher.hub;

import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.RequestOptions;
import io.vertx.core.net.SocketAddress;
import java.net.URI;
import java.util.Map;

/** An HTTP proxy that knows a few host names by their loopback addresses. The Host header passes unchanged. */
final class NameProxy implements AutoCloseable {
    private final Vertx vertx = Vertx.vertx();
    private final HttpClient client = vertx.createHttpClient();
    private final int port;

    NameProxy(Map<String, String> addresses) {
        port = vertx.createHttpServer()
                .requestHandler(request -> forward(request, addresses))
                .listen(0, "127.0.0.1")
                .await()
                .actualPort();
    }

    String url() {
        return "http://127.0.0.1:" + port;
    }

    private void forward(HttpServerRequest request, Map<String, String> addresses) {
        URI target = URI.create(request.uri());
        var options = new RequestOptions()
                .setAbsoluteURI(request.uri())
                .setServer(SocketAddress.inetSocketAddress(target.getPort(), addresses.get(target.getHost())));
        client.request(options)
                .compose(onward -> onward.send())
                .compose(response ->
                        request.response().setStatusCode(response.statusCode()).send(response))
                .onFailure(failure -> request.connection().close());
    }

    @Override
    public void close() {
        vertx.close().await();
    }
}
