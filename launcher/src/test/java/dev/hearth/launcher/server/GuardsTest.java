package dev.hearth.launcher.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.launcher.trial.RunningHearth;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.PackMode;
import java.net.URLEncoder;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class GuardsTest {
    private static final String SECRET = "private-text";

    @RegisterExtension
    final Trial trial = new Trial();

    private TinyProject project;
    private RunningHearth server;

    @BeforeEach
    void start() {
        project = trial.project()
                .write("main.js", "export {};")
                .link("shortcut.js", ".env")
                .link("away", "../neighbour");
        for (String name :
                List.of(".env", ".git/config", "public/key.pem", "../neighbour/notes.js", ".cache/stored.js")) {
            project.write(name, "'" + SECRET + "'");
        }
        server = trial.serve(project, PackMode.ALWAYS);
    }

    @Test
    void noRouteOrQueryGivesAPrivateFile() {
        String outside = project.root().resolveSibling("neighbour/notes.js").toString();
        List<String> paths = List.of(
                "/.env",
                "//.env",
                "/%2eenv",
                "/.git/config",
                "/key.pem",
                "/public/key.pem",
                "/shortcut.js",
                "/away/notes.js",
                "/../neighbour/notes.js",
                "/..%2fneighbour/notes.js",
                "/@fs" + outside,
                "/@id/" + outside,
                "/.cache/stored.js",
                "/@id/hearth:../../../.env");
        for (String path : paths) {
            for (String query : List.of(
                    "", "?raw", "?import&raw", "?import&url&inline", "?html-proxy", "?direct", "?worker_file", "/.")) {
                String named = "?m=" + URLEncoder.encode(path + query, UTF_8);
                for (String target : List.of(path + query, "/__hearth/load.js" + named, "/__hearth/map" + named)) {
                    assertThat(server.get(target).body())
                            .as(target)
                            .doesNotContain(
                                    SECRET, Base64.getEncoder().encodeToString(("'" + SECRET + "'").getBytes(UTF_8)));
                }
            }
        }
        project.write("open.js", "'" + SECRET + "'; export {};").write("open.txt", SECRET);
        assertThat(server.get("/__hearth/load.js?m=%2Fopen.txt%3Fimport%26raw").body())
                .contains(SECRET);
    }

    @Test
    void anImportCannotReachASecret() {
        project.write("leak.js", "import text from './.env?raw';").write("leak.css", "@import './.env';");
        for (String target : List.of("/leak.js", "/leak.css")) {
            assertThat(server.get(target).body()).contains("private file").doesNotContain(SECRET);
        }
    }

    @Test
    void aFileOutsideTheProjectIsServedOnceAnImportReachesIt() {
        String url = "/@fs" + project.root().resolveSibling("neighbour/notes.js");
        assertThat(server.get(url).status()).isEqualTo(403);
        project.write("uses.js", "import '../neighbour/notes.js';");
        assertThat(server.get("/uses.js").body()).contains(url);
        assertThat(server.get(url).status()).isEqualTo(200);
    }

    @Test
    void otherSitesAreKeptOut() {
        assertThat(server.get("/main.js", "Host: other.example").status()).isEqualTo(403);
        assertThat(server.get("/main.js", "Host: app.localhost").status()).isEqualTo(200);
        assertThat(server.get("/main.js", "Origin: https://other.example").head())
                .doesNotContainIgnoringCase("allow-origin");
        assertThat(server.get("/main.js", "Origin: http://localhost:3000").header("access-control-allow-origin"))
                .isEqualTo("http://localhost:3000");
        assertThat(server.get("/__hearth/socket", "Origin: https://other.example", "Upgrade: websocket")
                        .status())
                .isEqualTo(403);
        assertThat(server.get(
                                "/main.js",
                                "Sec-Fetch-Site: cross-site",
                                "Sec-Fetch-Mode: no-cors",
                                "Sec-Fetch-Dest: script")
                        .status())
                .isEqualTo(403);
    }

    @Test
    void malformedRequestsAreRefusedAsText() {
        for (String target : List.of(
                "/%", "/%c0.js", "/a%00.js", "/__hearth/run.js?run=9", "/__hearth/load.js?m=%", "/%3Cb%3E.js")) {
            RunningHearth.Response response = server.get(target);
            assertThat(response.status()).as(target).isBetween(400, 499);
            assertThat(response.header("content-type")).as(target).startsWith("text/plain");
        }
    }
}
