package dev.hearth.gateway;

import io.vertx.core.Handler;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.net.impl.ConnectionBase;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps clients that never hang up from taking every file descriptor, which compiling and watching need too. */
final class ConnectionLimit {
    private static final int MAX_CONNECTIONS = 4000;
    private static final long GRACE_MS = 1000;

    private final Vertx vertx;
    private final Set<HttpConnection> admitted = ConcurrentHashMap.newKeySet();
    private final Set<HttpConnection> surplus = ConcurrentHashMap.newKeySet();

    ConnectionLimit(Vertx vertx) {
        this.vertx = vertx;
    }

    /** One too many stays open just long enough to be told why. */
    @SuppressWarnings("FutureReturnValueIgnored")
    void count(HttpConnection connection) {
        if (admitted.size() >= MAX_CONNECTIONS) {
            surplus.add(connection);
            vertx.setTimer(GRACE_MS, timer -> connection.close().onComplete(closed -> surplus.remove(connection)));
        } else if (connection instanceof ConnectionBase open) {
            admitted.add(connection);
            // The channel outlives the connection when that becomes a WebSocket.
            open.channel().closeFuture().addListener(closed -> admitted.remove(connection));
        }
    }

    Handler<HttpServerRequest> before(Handler<HttpServerRequest> routes) {
        return request -> {
            if (surplus.contains(request.connection())) {
                request.response()
                        .setStatusCode(503)
                        .putHeader(HttpHeaders.CONTENT_TYPE, "text/plain; charset=utf-8")
                        .end("More than " + MAX_CONNECTIONS + " connections are open, the limit. Close some.\n");
            } else {
                routes.handle(request);
            }
        };
    }
}
