package dev.hearth.launcher.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.launcher.trial.BothDeliveries;
import dev.hearth.launcher.trial.RunningHearth;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.PackMode;
import io.vertx.core.Vertx;
import io.vertx.junit5.VertxExtension;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

@ExtendWith(VertxExtension.class)
class ServerOptionsTest {
    @RegisterExtension
    final Trial trial = new Trial();

    @BothDeliveries
    void aBaseHoldsForModulesAssetsAndUpdates(PackMode pack) {
        String main = """
                import logo from './logo.svg';
                window.result = () => ['%s', logo, import.meta.env.BASE_URL,
                  document.querySelector('img').getAttribute('src'), A.b];
                import.meta.hot.accept();
                """;
        var project = trial.project()
                .write("hearth.config.json", "{ \"base\": \"/shop/\", \"define\": { \"A.b\": \"1\" } }")
                .write("index.html", "<img src=/icon.svg>" + TinyProject.page("/main.js"))
                .write("logo.svg", "")
                .write("main.js", main.formatted("a"));
        String rest = ", '/shop/logo.svg', '/shop/', '/shop/icon.svg', 1]";
        trial.open(project, pack)
                .sees("['a'" + rest)
                .seesHot(() -> project.write("main.js", main.formatted("b")), "['b'" + rest);
        assertThat(trial.server().get("/").header("location")).isEqualTo("/shop/");
    }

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
    void cssModulesAreNamedAndScopedAsTheConfigSays() {
        String config = "{ \"css\": { \"modules\": { %s } } }";
        var project = trial.project()
                .write(
                        "hearth.config.json",
                        config.formatted("\"generateScopedName\": \"[name]__[local]_[hash:hex:4]\""))
                .write("404.module.css", ".w-1\\/2 { top: 1px } :local(.big) { composes: w-1\\/2; left: 2px }")
                .write("main.js", """
                        import classes from './404.module.css';
                        root.className = classes.big;
                        const { top, left } = getComputedStyle(root);
                        window.result = [classes.big.replace(/_[0-9a-f]{4}\\b/g, '#'), top, left];
                        """);
        Tab tab = trial.open(project, PackMode.NEVER).sees("['_404-module__w-1-2# _404-module__big#', '1px', '2px']");

        project.write("404.module.css", "div { top: 3px } .big { left: 5px } :local(.big) { left: 4px }")
                .write(
                        "hearth.config.json",
                        config.formatted("\"generateScopedName\": \"x-[local]\", \"scopeBehaviour\": \"global\""));
        tab.sees("['x-big', '3px', '4px']");
        assertThat(trial.server().get("/404.module.css").body()).contains(".big {");
    }

    @Test
    void aBackEndThatIsDownIsNamed() throws IOException {
        String target;
        try (var closed = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            target = "http://127.0.0.1:" + closed.getLocalPort();
        }
        var project = trial.project()
                .write("hearth.config.json", "{ \"server\": { \"proxy\": { \"/api\": \"" + target + "\" } } }");
        RunningHearth.Response response = trial.serve(project, PackMode.NEVER).get("/api/a");
        assertThat(response.status()).isEqualTo(502);
        assertThat(response.body()).contains(target);
    }

    @Test
    void httpsSpeaksHttp2() throws Exception {
        var project =
                trial.project().write("main.js", "export const served = 1;").write("vite.config.js", """
                import fs from 'node:fs';
                export default { server: { https: { cert: fs.readFileSync('cert.pem'),
                  key: fs.readFileSync('key.pem') } } };
                """);
        String command =
                "openssl req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -days 1 -subj /CN=localhost"
                        + " -addext subjectAltName=IP:127.0.0.1";
        assertThat(new ProcessBuilder(command.split(" "))
                        .directory(project.root().toFile())
                        .start()
                        .waitFor())
                .isZero();
        URI url = URI.create(trial.serve(project, PackMode.NEVER).url() + "main.js");
        HttpResponse<String> response = HttpClient.newBuilder()
                .sslContext(trusting(project.root().resolve("cert.pem")))
                .build()
                .send(HttpRequest.newBuilder(url).build(), HttpResponse.BodyHandlers.ofString());
        assertThat(response.version()).isEqualTo(HttpClient.Version.HTTP_2);
        assertThat(response.body()).contains("served");
    }

    private static SSLContext trusting(Path certificate) throws Exception {
        KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
        store.load(null);
        try (InputStream in = Files.newInputStream(certificate)) {
            store.setCertificateEntry(
                    "own", CertificateFactory.getInstance("X.509").generateCertificate(in));
        }
        var trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(store);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(null, trust.getTrustManagers(), null);
        return context;
    }
}
