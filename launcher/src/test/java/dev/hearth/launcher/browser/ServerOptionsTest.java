package dev.hearth.launcher.browser;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.hearth.launcher.trial.BothDeliveries;
import dev.hearth.launcher.trial.RunningHearth;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.PackMode;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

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
    void ignoredFilesCauseNoUpdateButAreFreshAfterARestart() {
        List<String> names = List.of("by-glob/a.js", "by-function/a.js", "by-glob/kept.js", "by-function/kept.js");
        TinyProject project = trial.project().write("vite.config.js", """
                const ignored = ['**/by-glob/**', (path) => path.endsWith('by-function'), '!**/kept.js'];
                export default { server: { watch: { ignored } } };
                """);
        names.forEach(name -> project.write(name, "export default 'old';"));
        project.write(
                "main.js",
                names.stream().map(name -> "import './" + name + "';").collect(joining()) + "window.result = 1;");
        Function<RunningHearth, List<Boolean>> areNew = server -> names.stream()
                .map(name -> server.get("/" + name).body().contains("newer"))
                .toList();
        Tab tab = trial.open(project, PackMode.NEVER).sees("1");
        RunningHearth first = trial.server();
        tab.close();

        names.forEach(name -> project.write(name, "export default 'newer';"));

        await().untilAsserted(() -> assertThat(areNew.apply(first)).containsExactly(false, false, true, true));
        assertThat(first.log()).doesNotContain("warning");
        first.close();
        assertThat(areNew.apply(trial.serve(project, PackMode.NEVER))).containsOnly(true);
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
    void aHashPrefixGivesOtherClassNamesFromTheSameCache() {
        var project = trial.project().write("a.module.css", ".box { top: 1px }");
        List<String> names = new ArrayList<>();
        for (String prefix : List.of("one", "two", "one")) {
            project.write("hearth.config.json", "{ \"css\": { \"modules\": { \"hashPrefix\": \"" + prefix + "\" } } }");
            try (RunningHearth server = trial.serve(project, PackMode.NEVER)) {
                Matcher name = Pattern.compile("a_\\w+_box")
                        .matcher(server.get("/a.module.css").body());
                assertThat(name.find()).isTrue();
                names.add(name.group());
            }
        }
        assertThat(names.get(0)).isNotEqualTo(names.get(1)).isEqualTo(names.get(2));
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
