package dev.hearth.launcher.hub;

import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.NetClient;
import io.vertx.core.net.NetSocket;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;

/** Passes connections from a free port of 127.0.0.1 on to another loopback address, as a published port does. */
final class Relay implements AutoCloseable {
    private final Vertx vertx = Vertx.vertx();
    private final NetClient client = vertx.createNetClient();
    private final List<String> requestLines = new CopyOnWriteArrayList<>();
    private final int port;
    private volatile boolean isCut;
    private volatile long latencyMillis;

    /**
     * @param targets from the first line of a connection's first request to where it goes. Given {@code CONNECT}, it
     *     acts as a proxy does.
     */
    Relay(Function<String, URI> targets) {
        port = vertx.createNetServer()
                .connectHandler(socket -> socket.handler(first -> open(socket, first, targets)))
                .listen(0, "127.0.0.1")
                .await()
                .actualPort();
    }

    String url() {
        return "http://127.0.0.1:" + port;
    }

    List<String> requestLines() {
        return requestLines;
    }

    /** For new connections. */
    void setCut(boolean cut) {
        isCut = cut;
    }

    /** Holds back every answer on new connections, as a far network does. */
    void setLatency(long millis) {
        latencyMillis = millis;
    }

    private void open(NetSocket socket, Buffer first, Function<String, URI> targets) {
        String line = first.toString().lines().findFirst().orElse("");
        requestLines.add(line);
        if (isCut) {
            socket.close();
            return;
        }
        URI target = targets.apply(line);
        socket.pause();
        client.connect(target.getPort(), target.getHost())
                .onFailure(refused -> socket.close())
                .onSuccess(other -> {
                    if (line.startsWith("CONNECT ")) {
                        socket.write("HTTP/1.1 200 OK\r\n\r\n");
                    } else {
                        other.write(first);
                    }
                    socket.pipeTo(other);
                    if (latencyMillis == 0) {
                        other.pipeTo(socket);
                    } else {
                        other.handler(chunk -> vertx.setTimer(latencyMillis, timer -> socket.write(chunk)));
                    }
                });
    }

    @Override
    public void close() {
        vertx.close().await();
    }
}
