package dev.hearth.launcher.trial;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.hearth.cache.CacheOptions;
import dev.hearth.gateway.PreviewVerticle;
import dev.hearth.launcher.DevServer;
import dev.hearth.launcher.Platform;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.settings.Invocation;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A dev server in the test's own JVM, with what it has printed. */
public final class RunningHearth implements AutoCloseable {
    private static final int READ_TIMEOUT_MS = 120_000;

    private final StringBuffer log = new StringBuffer();
    private final DevServer server;
    private boolean isClosed;

    public record Response(int status, String head, String body) {
        public String header(String name) {
            Matcher value = Pattern.compile("(?im)^" + name + ": (.*)$").matcher(head);
            return value.find() ? value.group(1) : "";
        }
    }

    public RunningHearth(Invocation invocation, CacheOptions cache) {
        server = DevServer.start(Platform.local(), invocation, cache, terminal());
    }

    public RunningHearth(Invocation invocation, PreviewVerticle.Flags flags) {
        server = DevServer.preview(Platform.local(), invocation, flags, terminal());
    }

    private Terminal terminal() {
        return new Terminal(line -> log.append(line).append('\n'), false);
    }

    /** Ends with the project's base. */
    public String url() {
        return server.serving().url();
    }

    public int port() {
        return URI.create(url()).getPort();
    }

    public String log() {
        return log.toString();
    }

    public void awaitLog(String... texts) {
        await().atMost(Tab.PATIENCE).untilAsserted(() -> assertThat(log()).contains(texts));
    }

    public JsonObject stats() {
        return new JsonObject(get("/__hearth/api/stats").body());
    }

    /** The target and the header lines go out exactly as given. */
    public Response get(String target, String... headers) {
        List<String> lines = new ArrayList<>(List.of("GET " + target + " HTTP/1.0"));
        lines.addAll(List.of(headers));
        if (lines.stream().noneMatch(line -> line.startsWith("Host:"))) {
            lines.add("Host: 127.0.0.1:" + port());
        }
        try (var socket = new Socket(InetAddress.getLoopbackAddress(), port())) {
            socket.setSoTimeout(READ_TIMEOUT_MS);
            socket.getOutputStream().write((String.join("\r\n", lines) + "\r\n\r\n").getBytes(UTF_8));
            String[] parts = new String(socket.getInputStream().readAllBytes(), UTF_8).split("\r\n\r\n", 2);
            return new Response(Integer.parseInt(parts[0].substring(9, 12)), parts[0], parts[1]);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        if (!isClosed) {
            isClosed = true;
            server.close();
        }
    }
}
