package dev.hearth.launcher.hub;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.hearth.launcher.trial.RunningHearth;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.PackMode;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What a restart makes of plugins that say nothing about caching. */
class PluginGradesTest {
    @RegisterExtension
    final Trial trial = new Trial();

    @Test
    void anObservedPluginsWorkIsServedWithNoEngineAndThenOnlyWhatChangedIsMade() {
        TinyProject project = projectWith("""
            { name: 'own', transform: (code) => code.replace('before', 'after'),
              transformIndexHtml: (html) => html + 'end',
              resolveId() {}, configureServer(server) {
                server.middlewares.use((_, res, next) => { res.setHeader('x-own', 'set'); next(); });
              } }
            """, "");
        runOnce(project);

        // The plugins are woken a moment after the graph is quiet, which a busy machine may let pass.
        await().atMost(Tab.PATIENCE).untilAsserted(() -> {
            try (RunningHearth server = trial.serve(project, PackMode.NEVER)) {
                assertThat(Served.text(server)).contains("after a", "after b", "end");
                assertThat(server.get("/main.js").header("x-own")).isEqualTo("set");
                assertThat(server.stats().getJsonArray("grades")).isEmpty();
            }
        });
        project.write("b.js", "console.log('before pulled');");
        RunningHearth pulled = trial.serve(project, PackMode.NEVER);
        assertThat(Served.text(pulled)).contains("after a", "after pulled");
        assertThat(pulled.stats().getInteger("uncached")).isEqualTo(1);
    }

    @Test
    void aPluginThatGivesAnotherResultIsNamedAndIsOpaqueFromThenOn() {
        TinyProject project = projectWith(
                "{ name: 'dice', transform: (code) => code.replace('before a', `roll${Math.random()}`) }", "");
        String first = runOnce(project);

        String corrected;
        try (RunningHearth second = trial.serve(project, PackMode.NEVER)) {
            Served.by(second);
            second.awaitLog("the plugin dice made another a.js");
            await().atMost(Tab.PATIENCE).until(() -> !Served.text(second).contains(rollIn(first)));
            corrected = Served.text(second);
        }
        RunningHearth third = trial.serve(project, PackMode.NEVER);
        assertThat(Served.text(third)).doesNotContain(rollIn(corrected));
        assertThat(gradesOf(third)).containsExactly("dice opaque: it gave another result from the same inputs");
    }

    @Test
    void oneOptionTurnsObservingOff() {
        TinyProject project = projectWith(
                "{ name: 'own', transform: (code) => code.replace('before a', `roll${Math.random()}`) }",
                "cache: { observe: false }");

        assertThat(rollIn(runOnce(project))).isNotEqualTo(rollIn(runOnce(project)));
    }

    @Test
    void eachGradeComesWithItsReason() {
        TinyProject project = projectWith("""
            (await import('@rollup/plugin-yaml')).default(),
            { name: 'keyed', getCacheKey: () => '1', load() {} },
            { name: 'plain', load() {} },
            { name: 'runs', async load() { (await import('node:child_process')).execSync('true'); } },
            { name: 'threads',
              async buildStart() { new (await import('node:worker_threads')).Worker('', { eval: true }); } },
            { name: 'listens',
              async buildStart() { (await import('node:net')).createServer().listen(0, '127.0.0.1'); } }
            """, "");
        RunningHearth server = trial.serve(project, PackMode.NEVER);
        Served.by(server);

        assertThat(gradesOf(server))
                .containsExactly(
                        "yaml known: @rollup/plugin-yaml 5.0.0 has a profile",
                        "keyed known: it has getCacheKey",
                        "plain observed: it has no profile, and all that it has done was seen",
                        "runs opaque: it starts true",
                        "threads opaque: it starts a worker",
                        "listens opaque: it listens on a port");
    }

    @Test
    void aDamagedGraphOnlyCostsTime() throws IOException {
        TinyProject project = projectWith("{ name: 'own', transform: (code) => code.replace('before', 'after') }", "");
        String whole = runOnce(project);

        for (String name : List.of("graph/modules", "graph/start")) {
            Path file = project.root().resolve(".cache").resolve(name);
            byte[] bytes = Files.readAllBytes(file);
            bytes[bytes.length / 2] ^= 1;
            Files.write(file, bytes);
            assertThat(runOnce(project)).isEqualTo(whole);
        }
    }

    private TinyProject projectWith(String plugins, String options) {
        return trial.project()
                .write("vite.config.js", "export default { plugins: [" + plugins + "], " + options + " };")
                .write("a.js", "console.log('before a');")
                .write("b.js", "console.log('before b');")
                .write("main.js", "import './a.js'; import './b.js';");
    }

    private String runOnce(TinyProject project) {
        try (RunningHearth server = trial.serve(project, PackMode.NEVER)) {
            return Served.text(server);
        }
    }

    private static String rollIn(String served) {
        return Pattern.compile("roll[\\d.]+")
                .matcher(served)
                .results()
                .findFirst()
                .orElseThrow()
                .group();
    }

    private static List<String> gradesOf(RunningHearth server) {
        return server.stats().getJsonArray("grades").stream()
                .map(JsonObject.class::cast)
                .map(row -> row.getString("plugin") + " " + row.getString("grade") + ": " + row.getString("reason"))
                .toList();
    }
}
