package dev.hearth.launcher.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.hearth.gateway.PreviewVerticle.Flags;
import dev.hearth.launcher.trial.RunningHearth;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.EngineChoice;
import dev.hearth.protocol.settings.PackMode;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class PreviewTest {
    private static final Flags NO_FLAGS = new Flags(null, null);

    @RegisterExtension
    final Trial trial = new Trial();

    @Test
    void servesTheOutputAsAStaticHostDoes() throws Exception {
        String script = "console.log('compress me');\n".repeat(200);
        var project = trial.project()
                .write("dist/index.html", "front")
                .write("dist/about.html", "about")
                .write("dist/admin/index.html", "admin")
                .write("dist/assets/a b.js", script)
                .write("dist/.env", "SECRET=1")
                .write("source.js", "source")
                .link("dist/out.js", "../source.js");
        RunningHearth server = preview(project, NO_FLAGS);

        assertThat(Stream.of("/", "/about", "/admin/", "/users/7?tab=1")
                        .map(path -> server.get(path).body()))
                .containsExactly("front", "about", "admin", "front");
        assertThat(server.get("/admin?x=1").body())
                .as("a route with a folder's name")
                .isEqualTo("front");
        assertThat(Stream.of("/assets/gone.js", "/source.js", "/%2e%2e/source.js", "/out.js", "/.env", "/%ff")
                        .map(path -> server.get(path).status()))
                .containsExactly(404, 404, 404, 403, 403, 400);
        assertThat(server.get("/", "Host: evil.example").status()).isEqualTo(403);
        assertThat(server.get("/", "If-None-Match: " + server.get("/").header("etag"))
                        .status())
                .isEqualTo(304);

        var client = HttpClient.newHttpClient();
        var request = HttpRequest.newBuilder(URI.create(server.url() + "assets/a%20b.js"))
                .header("Accept-Encoding", "gzip");
        try (var body = new GZIPInputStream(
                client.send(request.build(), BodyHandlers.ofInputStream()).body())) {
            assertThat(body).hasContent(script);
        }
        var part = client.send(request.header("Range", "bytes=0-6").build(), BodyHandlers.ofString());
        assertThat(part.body()).isEqualTo("console");
        assertThat(part.headers().firstValue("content-encoding")).isEmpty();

        project.delete("dist").write("dist/index.html", "rebuilt");
        assertThat(server.get("/about").body()).isEqualTo("rebuilt");
    }

    @Test
    void followsTheConfigAsEvaluatedForAPreview() throws Exception {
        var backEnd = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        backEnd.createContext("/", exchange -> {
            exchange.getResponseHeaders().add("x-path", exchange.getRequestURI().toString());
            exchange.sendResponseHeaders(204, -1);
            exchange.close();
        });
        backEnd.start();
        trial.keep(() -> backEnd.stop(0));
        var project = trial.project().write("out/index.html", "front").write("vite.config.js", """
            const fail = () => { throw new Error('not in a preview'); };
            export default ({ command, mode, isPreview }) => ({
              base: '/shop/',
              build: { outDir: 'out' },
              server: { proxy: { '/api': { target: 'http://127.0.0.1:%d', rewrite: (path) => path.slice(4) } } },
              preview: { headers: { 'x-env': [command, mode, isPreview].join() } },
              plugins: [{ name: 'mock', configureServer: fail, buildStart: fail, configurePreviewServer(server) {
                server.middlewares.use('/early', (req, res) => req.pipe(res));
                return () => server.middlewares.use('/shop/late', (req, res) => res.end('late'));
              } }],
            });
            """.formatted(
                        backEnd.getAddress().getPort()));
        RunningHearth server = preview(project, NO_FLAGS);

        assertThat(server.url()).endsWith("/shop/");
        assertThat(server.get("/").header("location")).isEqualTo("/shop/");
        assertThat(server.get("/elsewhere").status()).isEqualTo(404);
        assertThat(server.get("/shop/cart").body()).isEqualTo("front");
        assertThat(server.get("/shop/").header("x-env")).isEqualTo("serve,production,true");
        assertThat(server.get("/api/users?page=2").header("x-path")).isEqualTo("/users?page=2");
        assertThat(server.get("/shop/late").body()).isEqualTo("late");
        var post = HttpRequest.newBuilder(URI.create(server.url()).resolve("/early"))
                .POST(HttpRequest.BodyPublishers.ofString("echo"));
        assertThat(HttpClient.newHttpClient()
                        .send(post.build(), BodyHandlers.ofString())
                        .body())
                .isEqualTo("echo");
    }

    @Test
    void needsABuildWhichFlagsCanName() {
        var project = trial.project().write("site/index.html", "front");

        assertThatThrownBy(() -> preview(project, NO_FLAGS)).hasMessageContaining("dist: there is no build to preview");
        assertThat(preview(project, new Flags("site", "docs")).get("/docs/").body())
                .isEqualTo("front");
    }

    private RunningHearth preview(TinyProject project, Flags flags) {
        return trial.keep(new RunningHearth(Trial.invocation(project, PackMode.AUTO, EngineChoice.AUTO, 0), flags));
    }
}
