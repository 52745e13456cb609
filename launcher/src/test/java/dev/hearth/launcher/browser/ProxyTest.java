package dev.hearth.launcher.browser;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.hearth.launcher.trial.RunningHearth;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.PackMode;
import io.vertx.core.Vertx;
import io.vertx.core.http.UpgradeRejectedException;
import io.vertx.core.http.WebSocketClient;
import io.vertx.junit5.VertxExtension;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

@ExtendWith(VertxExtension.class)
class ProxyTest {
    @RegisterExtension
    final Trial trial = new Trial();

    @Test
    void theProxyStreamsRequestsEventsAndSockets(Vertx vertx) {
        int port = vertx.createHttpServer()
                .webSocketHandler(
                        socket -> socket.textMessageHandler(text -> socket.writeTextMessage(text + socket.path())))
                .requestHandler(request -> {
                    if (request.path().equals("/events")) {
                        request.response()
                                .putHeader("content-type", "text/event-stream")
                                .setChunked(true)
                                .write("data: first\n\n");
                    } else {
                        request.body()
                                .onSuccess(body -> request.response()
                                        .end(request.authority().port() + request.uri() + body));
                    }
                })
                .listen(0, "127.0.0.1")
                .await()
                .actualPort();
        var project =
                trial.project().write("vite.config.js", """
                const target = 'http://127.0.0.1:%d';
                export default { server: { headers: { 'x-own': 'yes' }, proxy: {
                  '/api': { target: target + '/v1', changeOrigin: true, rewrite: (path) => path.slice(4) },
                  '^/(events|live)': { target, ws: true } } } };
                """.formatted(port)).write("main.js", """
                const first = (source) => new Promise((done) => { source.onmessage = (event) => done(event.data); });
                const socket = new WebSocket(`ws://${location.host}/live`);
                socket.onopen = () => socket.send('echo');
                window.result = await Promise.all([first(socket), first(new EventSource('/events')),
                  fetch('/api/a?b', { method: 'POST', body: '+' }).then((response) => response.text())]);
                """);
        trial.open(project, PackMode.NEVER).sees("['echo/live', 'first', '" + port + "/v1/a?b+']");
        assertThat(trial.server().get("/main.js").header("x-own")).isEqualTo("yes");
    }

    @Test
    void aProxyRulesFunctionsSeeEachRequestFirst(Vertx vertx) {
        int port = vertx.createHttpServer()
                .requestHandler(request -> request.response()
                        .end(request.uri() + " " + request.getHeader("x-key") + " " + request.getHeader("cookie")))
                .listen(0, "127.0.0.1")
                .await()
                .actualPort();
        var project = trial.project()
                .write("own.txt", "own")
                .write("api/same.txt", "same")
                .write("vite.config.js", """
                export default { server: { proxy: { '/api': {
                  target: 'http://127.0.0.1:%d',
                  bypass: (req, res) => req.url === '/api/mock' ? res.end('mock')
                    : { '/api/own': '/own.txt', '/api/same.txt': req.url, '/api/no': false }[req.url],
                  configure: (proxy) => proxy.on('proxyReq', (out) => {
                    out.setHeader('X-Key', 'added');
                    out.removeHeader('Cookie');
                  }),
                } } } };
                """.formatted(port));
        RunningHearth server = trial.serve(project, PackMode.NEVER);

        assertThat(Stream.of("a", "mock", "own", "same.txt")
                        .map(name -> server.get("/api/" + name, "Cookie: a=1").body()))
                .containsExactly("/api/a added null", "mock", "own", "same");
        assertThat(server.get("/api/no").status()).isEqualTo(404);
        assertThat(server.log()).doesNotContain("honour");
    }

    @Test
    void aBackEndThatIsDownIsNamed(Vertx vertx) throws IOException {
        String target;
        try (var closed = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            target = "http://127.0.0.1:" + closed.getLocalPort();
        }
        RunningHearth server = serveWithApiAt(target);

        RunningHearth.Response response = server.get("/api/a");
        assertThat(response.status()).isEqualTo(502);
        assertThat(response.body()).contains(target);

        UpgradeRejectedException refusal = refusalOfSocket(vertx, server);
        assertThat(refusal.getStatus()).isEqualTo(502);
        assertThat(refusal.getBody().toString()).contains(target);
    }

    @Test
    void aBackEndsRefusalOfASocketReachesTheTab(Vertx vertx) {
        int port = vertx.createHttpServer()
                .requestHandler(request -> request.response()
                        .setStatusCode(401)
                        .putHeader("www-authenticate", "Bearer")
                        .end("sign in first"))
                .listen(0, "127.0.0.1")
                .await()
                .actualPort();

        UpgradeRejectedException refusal = refusalOfSocket(vertx, serveWithApiAt("http://127.0.0.1:" + port));

        assertThat(refusal.getStatus()).isEqualTo(401);
        assertThat(refusal.getHeaders().get("www-authenticate")).isEqualTo("Bearer");
        assertThat(refusal.getBody()).hasToString("sign in first");
    }

    private RunningHearth serveWithApiAt(String target) {
        String config = """
                { "server": { "proxy": { "/api": { "target": "%s", "ws": true } } } }""";
        return trial.serve(trial.project().write("hearth.config.json", config.formatted(target)), PackMode.NEVER);
    }

    private UpgradeRejectedException refusalOfSocket(Vertx vertx, RunningHearth server) {
        WebSocketClient client = vertx.createWebSocketClient();
        trial.keep(() -> client.close().await());
        return catchThrowableOfType(
                UpgradeRejectedException.class,
                () -> client.connect(server.port(), "127.0.0.1", "/api/live").await(Tab.PATIENCE.toSeconds(), SECONDS));
    }
}
