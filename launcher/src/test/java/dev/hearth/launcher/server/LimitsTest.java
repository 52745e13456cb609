package dev.hearth.launcher.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.hearth.launcher.trial.RunningHearth;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.PackMode;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.net.InetAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Each limit of docs/limits.md is a clear refusal, after which the server goes on. */
@Timeout(120)
class LimitsTest {
    @RegisterExtension
    final Trial trial = new Trial();

    @Test
    void filesPastALimitAreRefusedByName() throws IOException {
        var project = trial.project()
                .write("deep.js", "export default " + "[".repeat(200_000) + "]".repeat(200_000))
                .write("deep.json", "[".repeat(200_000))
                .write("deep.module.css", ".a{".repeat(50_000))
                .write("deep.scss", "a{".repeat(50_000))
                .write("faces.js", "export default [" + "':(',".repeat(5000) + "];")
                .write("open.html", "<a b ".repeat(200_000))
                .write("chain/a.ts", "")
                .write("chain/tsconfig.json", "{ \"extends\": \"./t0\" }");
        var values = new StringBuilder("@value v0: text;");
        for (int i = 0; i < 70; i++) {
            project.write("c" + i + ".css", "@import './c" + (i + 1) + ".css';");
            project.write(
                    "chain/t" + i + ".json",
                    i == 40 ? "{}" : "{ \"extends\": [\"./t%1$d\", \"./t%1$d\"] }".formatted(i + 1));
            values.append("@value v%2$d: v%1$d v%1$d;".formatted(i, i + 1));
        }
        project.write("values.module.css", values.toString());
        try (var huge = new RandomAccessFile(project.root().resolve("huge.js").toFile(), "rw")) {
            huge.setLength(65 << 20);
        }
        RunningHearth server = trial.serve(project, PackMode.NEVER);

        for (String name : List.of(
                "deep.js",
                "deep.json",
                "deep.module.css",
                "deep.scss",
                "c0.css",
                "values.module.css",
                "chain/a.ts",
                "huge.js")) {
            assertThat(server.get("/" + name + "?import").body()).as(name).contains("the limit", "Fix:");
        }
        assertThat(server.get("/faces.js").status()).isEqualTo(200);
        assertThat(server.get("/open.html").status()).isEqualTo(200);
    }

    @Test
    void requestsAndConnectionsPastALimitAreRefused() throws IOException {
        RunningHearth server = trial.serve(trial.project().write("a.txt", "a"), PackMode.NEVER);
        assertThat(server.get("/" + "a".repeat(17_000)).status()).isEqualTo(414);
        assertThat(server.get("/", "Cookie: " + "a".repeat(66_000)).status()).isEqualTo(431);

        List<Socket> sockets = new ArrayList<>();
        for (int i = 0; i < 4000; i++) {
            sockets.add(trial.keep(new Socket(InetAddress.getLoopbackAddress(), server.port())));
        }
        await().untilAsserted(() -> assertThat(server.get("/a.txt").body()).contains("4000 connections"));

        // One that has become a WebSocket gives its place back like any other.
        try (Socket tab = sockets.get(0)) {
            String handshake = "GET /__hearth/socket HTTP/1.1\r\nHost: localhost\r\nConnection: upgrade\r\n"
                    + "Upgrade: websocket\r\nSec-WebSocket-Version: 13\r\n"
                    + "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n";
            tab.getOutputStream().write(handshake.getBytes(UTF_8));
            assertThat(new String(tab.getInputStream().readNBytes(12), UTF_8)).endsWith("101");
        }
        await().until(() -> server.get("/a.txt").body().equals("a"));
    }
}
