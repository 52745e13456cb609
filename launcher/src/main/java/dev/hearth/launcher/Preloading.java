package dev.hearth.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hearth.protocol.bytes.Digest;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpVersion;
import io.vertx.core.json.JsonObject;

/** Starts the libraries that a server needs last on a second core, while the first is busy with the services. */
final class Preloading {
    private static final String REQUEST = "GET / HTTP/1.1\r\nHost: localhost\r\n\r\n";

    private Preloading() {}

    static void start() {
        var thread = new Thread(Preloading::run, "preloading");
        thread.setDaemon(true);
        thread.start();
    }

    private static void run() {
        Digest.of(new JsonObject("{\"warm\":[true]}").encode());
        // The channel is never bound.
        new NioServerSocketChannel().unsafe().closeForcibly();
        var channel = new EmbeddedChannel(new HttpServerCodec());
        channel.writeInbound(Unpooled.copiedBuffer(REQUEST, UTF_8));
        channel.writeOutbound(new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.OK));
        channel.finishAndReleaseAll();
    }
}
