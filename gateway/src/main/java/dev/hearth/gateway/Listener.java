package dev.hearth.gateway;

import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.settings.ServerSettings;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.net.PemKeyCertOptions;
import java.io.IOException;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The open port. It moves on from a taken one unless told not to, and follows the config to a new address. */
public final class Listener {
    private static final int PORTS_TRIED = 100;
    private static final int FIRST_UNPRIVILEGED_PORT = 1024;
    private static final int PROBE_MILLIS = 200;
    private static final int MAX_REQUEST_LINE = 16 << 10;
    private static final int MAX_HEADERS = 64 << 10;
    private static final int MAX_SOCKET_MESSAGE = 8 << 20;

    private final Vertx vertx;
    private final Handler<HttpServerRequest> handler;
    private final ConnectionLimit connections;
    private final boolean compresses;
    private @Nullable HttpServer server;
    private @Nullable ServerSettings settings;

    public Listener(Vertx vertx, Handler<HttpServerRequest> handler) {
        this(vertx, handler, false);
    }

    Listener(Vertx vertx, Handler<HttpServerRequest> handler, boolean compresses) {
        this.compresses = compresses;
        this.connections = new ConnectionLimit(vertx);
        this.vertx = vertx;
        this.handler = handler;
    }

    /** Gives the origin that a browser on this machine can open. */
    public Future<String> listen(ServerSettings wanted) {
        Future<Void> closed = server == null ? Future.succeededFuture() : server.close();
        return closed.transform(done -> bind(wanted, wanted.port())).map(bound -> {
            server = bound;
            settings = wanted;
            String host = Set.of("0.0.0.0", "::").contains(wanted.host()) ? "localhost" : wanted.host();
            return (wanted.https() == null ? "http://" : "https://") + (host.contains(":") ? "[" + host + "]" : host)
                    + ":" + bound.actualPort();
        });
    }

    boolean isAt(ServerSettings wanted) {
        return settings != null
                && settings.host().equals(wanted.host())
                && settings.port() == wanted.port()
                && Objects.equals(settings.https(), wanted.https());
    }

    private Future<HttpServer> bind(ServerSettings wanted, int port) {
        return vertx.createHttpServer(options(wanted).setCompressionSupported(compresses))
                .connectionHandler(connections::count)
                .requestHandler(connections.before(handler))
                .listen(port, wanted.host())
                .recover(failure -> {
                    boolean isTaken = failure instanceof BindException && isTaken(wanted.host(), port);
                    if (isTaken && !wanted.strictPort() && port - wanted.port() < PORTS_TRIED) {
                        return bind(wanted, port + 1);
                    }
                    return Future.failedFuture(new DiagnosticException(
                            wanted.host() + ":" + port,
                            isTaken ? "the port is in use" : "cannot listen here: " + failure.getMessage(),
                            isTaken
                                    ? "stop what is using it, or give another --port."
                                    : "check --host, --port and server.https."));
                });
    }

    /**
     * A foreign address and a privileged port fail with the same exception, whose text is in the user's language. So
     * this looks for those two causes.
     */
    private static boolean isTaken(String host, int port) {
        try (var probe = new Socket()) {
            probe.bind(new InetSocketAddress(host, 0));
            if (port < FIRST_UNPRIVILEGED_PORT) {
                probe.connect(new InetSocketAddress(host, port), PROBE_MILLIS);
            }
            return true;
        } catch (IOException otherCause) {
            return false;
        }
    }

    private static HttpServerOptions options(ServerSettings settings) {
        var options = new HttpServerOptions()
                .setMaxInitialLineLength(MAX_REQUEST_LINE)
                .setMaxHeaderSize(MAX_HEADERS)
                .setHandle100ContinueAutomatically(true)
                .setHttp2ClearTextEnabled(false)
                .setWebSocketClosingTimeout(0)
                .setMaxWebSocketFrameSize(MAX_SOCKET_MESSAGE)
                .setMaxWebSocketMessageSize(MAX_SOCKET_MESSAGE)
                .setPerMessageWebSocketCompressionSupported(false)
                .setPerFrameWebSocketCompressionSupported(false);
        ServerSettings.Https https = settings.https();
        if (https != null) {
            var keys = new PemKeyCertOptions()
                    .setCertValue(Buffer.buffer(https.certificate()))
                    .setKeyValue(Buffer.buffer(https.key()));
            options.setSsl(true).setUseAlpn(true).setKeyCertOptions(keys);
            options.getInitialSettings().setMaxHeaderListSize(MAX_HEADERS);
        }
        return options;
    }
}
