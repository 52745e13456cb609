package dev.hearth.launcher.hub;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.hearth.cache.hub.Network;
import dev.hearth.gateway.GatewayVerticle;
import dev.hearth.launcher.Platform;
import dev.hearth.launcher.Workspace;
import dev.hearth.launcher.trial.Child;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.settings.EngineChoice;
import dev.hearth.protocol.settings.Invocation;
import dev.hearth.protocol.settings.PackMode;
import io.vertx.core.VerticleBase;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs docker-compose.yml with no Docker: each service's command and environment as a local process, on a loopback
 * address of its own, with a hosts file in the place of Docker's names and folders in the place of its volumes.
 */
@EnabledOnOs(OS.LINUX)
class ComposeTest {
    @RegisterExtension
    final Trial trial = new Trial();

    @TempDir
    Path folder;

    private final Map<String, String> addresses = new HashMap<>();
    private final Map<String, Child> running = new HashMap<>();
    private ComposeFile compose;

    @Test
    void byDefaultServesTheExampleAndPublishesOnlyTheFrontDoorsOnLoopback() throws IOException {
        compose = ComposeFile.read(Map.of(), folder);
        assertThat(Path.of(compose.mounts("gateway").get("/project"), "index.html"))
                .exists();
        assertThat(compose.services().fieldNames().stream().flatMap(name -> compose.list(name, "ports").stream()))
                .hasSize(4)
                .allMatch(port -> port.matches("127\\.0\\.0\\.1:(5173|5180|3000|9090):.*"));
        assertThat(compose.environment("cache-1")).containsEntry("HEARTH_HUB_ADMIN_TOKEN", "");
        assertThat(compose.services().fieldNames())
                .allMatch(name -> compose.services().getJsonObject(name).containsKey("healthcheck"));
    }

    /** One test, because starting the cluster takes most of its time. */
    @Test
    void servesAnAppThroughEditsRestartsAndNeighboursAndIsScraped() throws Exception {
        TinyProject project = app("app", "one");
        compose = ComposeFile.read(
                Map.of(
                        "HEARTH_PROJECT",
                        project.root().toString(),
                        "HEARTH_WORKSPACES",
                        "app,other",
                        "HEARTH_POLL",
                        "100",
                        "HEARTH_HUB_ADMIN_TOKEN",
                        Rest.ADMIN_TOKEN),
                folder);
        startAll();
        Rest prometheus = startPrometheus();
        Relay published = trial.keep(new Relay(line -> URI.create("http://" + addresses.get("gateway") + ":5173")));
        Tab tab = trial.open(published.url()).sees("['one', 3]");
        tab.seesHot(() -> project.write("word.ts", word("two")), "['two', 3]");
        // Before any is stopped, or Prometheus might never see it.
        awaitEveryServiceScraped(prometheus);

        running.get("transform").close();
        project.write("word.ts", word("three"));
        start("transform").awaitPrinted("is ready");
        trial.open(published.url()).sees("['three', 3]");

        running.get("plugin").close();
        start("plugin").awaitPrinted("is ready");
        running.get("gateway").awaitPrinted("the plugin service restarted");
        trial.open(published.url()).sees("['three', 3]");

        Tab neighbour = trial.open(startNeighbour(app("other", "theirs"))).sees("['theirs', 3]");
        running.get("cache-2").close();
        tab.sees("['three', 3]").seesHot(() -> project.write("word.ts", word("four")), "['four', 3]");
        neighbour.run("location.reload()").sees("['theirs', 3]");

        var hub = new Rest("http://" + addresses.get("hub") + ":5180", Rest.ADMIN_TOKEN);
        assertThat(hub.get("/cache/entries?writer=workspace:app").encode()).contains("word.ts");
        assertThat(new Rest(published.url(), null).get("/cache/entries").encode())
                .contains("workspace:app")
                .doesNotContain("workspace:other");
        assertEveryPanelHasData(prometheus);
    }

    private TinyProject app(String name, String word) {
        return trial.project(name)
                .write("vite.config.js", """
                    const sum = { name: 'sum', transform: (code) => code.replace('[1, 1]', '[1, 2]') };
                    export default { plugins: [sum], resolve: { alias: { word: '/word.ts' } } };\
                    """)
                .write("word.ts", word(word))
                .write("main.ts", """
                    import sum from 'lodash-es/sum';
                    import word from 'word';
                    window.result = [word, sum([1, 1])];
                    import.meta.hot.accept();\
                    """);
    }

    private static String word(String text) {
        return "export default '" + text + "' as string;";
    }

    private void startAll() throws IOException {
        var loopback = new Loopback();
        compose.hearthServices().forEach(name -> addresses.put(name, loopback.address(addresses.size())));
        addresses.put("neighbour", loopback.address(addresses.size()));
        Stream<String> hosts = addresses.keySet().stream().map(name -> addresses.get(name) + " " + name);
        Files.write(
                folder.resolve("hosts"),
                Stream.concat(hosts, Stream.of("127.0.0.1 localhost")).toList());
        for (boolean dependent : List.of(false, true)) {
            compose.hearthServices().stream()
                    .filter(name -> compose.services().getJsonObject(name).containsKey("depends_on") == dependent)
                    .map(this::start)
                    .toList()
                    .forEach(service -> service.awaitPrinted("is ready"));
        }
        for (String name : compose.hearthServices()) {
            assertThat(new Rest("http://" + addresses.get(name) + ":9464", null).text("/__hearth/ready"))
                    .isEqualTo("ready\n");
        }
    }

    private Child start(String service) {
        Map<String, String> mounts = compose.mounts(service);
        Map<String, String> environment = compose.environment(service);
        environment.merge(
                "HEARTH_JAVA_OPTIONS",
                " " + Child.LIGHT_JVM + " -Djdk.net.hosts.file=" + folder.resolve("hosts"),
                String::concat);
        Object[] command = compose.command(service).stream()
                .map(word -> mounts.containsKey(word) ? folder.resolve(mounts.get(word)) : word)
                .toArray();
        running.put(service, trial.keep(Child.hearth(environment, command)));
        return running.get(service);
    }

    /** A second workspace on the same cluster, with the same file names. Its services share one member here. */
    private String startNeighbour(TinyProject project) throws InterruptedException {
        var terminal = new Terminal(unsaid -> {}, false);
        List<String> members = List.of(addresses.get("cache-1") + ":5701");
        ClusterNode node = trial.keep(
                ClusterNode.join(new Network("hearth", addresses.get("neighbour"), 5701, members), null, terminal));
        Platform all = node.platform();
        var platform = new Platform(all.vertx(), all.bus().forWorkspace("other"), all.registry());
        Invocation invocation = Trial.invocation(project, PackMode.ALWAYS, EngineChoice.AUTO, 0);
        var clustersCache = new VerticleBase() {};
        trial.keep(new Workspace(platform))
                .deploy(invocation, clustersCache, terminal)
                .await();
        var gateway = new GatewayVerticle(platform.bus(), invocation.cacheDir(), platform.registry(), terminal);
        platform.deployWorker(gateway).await();
        return gateway.serving().await().url();
    }

    /** With the shipped settings and host names. A proxy stands in for Docker's names, and scrapes come faster. */
    private Rest startPrometheus() throws IOException {
        NameProxy names = trial.keep(new NameProxy(addresses));
        String shipped = Files.readString(Trial.CHECKOUT.resolve("deploy/monitoring/prometheus.yml"));
        Path config = Files.writeString(
                folder.resolve("prometheus.yml"), shipped.replace("5s", "2s") + "    proxy_url: " + names.url() + "\n");
        Child prometheus = trial.keep(new Child(
                Map.of(),
                List.of(
                        "prometheus",
                        "--config.file=" + config,
                        "--storage.tsdb.path=" + folder.resolve("series"),
                        "--web.listen-address=127.0.0.1:0")));
        return new Rest("http://" + prometheus.awaitPrinted("Listening on\" address=(\\S+)"), null);
    }

    private void awaitEveryServiceScraped(Rest prometheus) {
        await().atMost(Tab.PATIENCE)
                .untilAsserted(() -> assertThat(query(prometheus, "up == 1")).hasSameSizeAs(compose.hearthServices()));
    }

    private static JsonArray query(Rest prometheus, String expression) {
        String answer = prometheus.text("/api/v1/query?query=" + URLEncoder.encode(expression, UTF_8));
        return new JsonObject(answer).getJsonObject("data").getJsonArray("result");
    }

    private static void assertEveryPanelHasData(Rest prometheus) throws IOException {
        var dashboard = new JsonObject(
                Files.readString(Trial.CHECKOUT.resolve("deploy/monitoring/grafana/dashboards/hearth.json")));
        List<String> expressions = dashboard.getJsonArray("panels").stream()
                .flatMap(panel -> ((JsonObject) panel).getJsonArray("targets").stream())
                .map(target -> ((JsonObject) target).getString("expr"))
                .toList();
        await().atMost(Tab.PATIENCE)
                .untilAsserted(() -> assertThat(expressions)
                        .isNotEmpty()
                        .noneMatch(text -> query(prometheus, text).isEmpty()));
    }
}
