package dev.hearth.launcher.hub;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.launcher.trial.Child;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import io.vertx.core.json.JsonObject;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class DoctorTest {
    private static final int PARTLY_HONOURED = 3;

    @RegisterExtension
    final Trial trial = new Trial();

    @RegisterExtension
    final SharedHub hub = new SharedHub();

    @Test
    void sortsAViteProjectsOptionsAndPluginsAndWritesNothing() {
        TinyProject project = trial.project().write("vite.config.js", """
            import react from '@vitejs/plugin-react';
            import { writeFileSync } from 'node:fs';
            export default {
              base: '/app/', logLevel: 'silent', unheardOf: true,
              server: { port: 1234, middlewareMode: true }, cache: { plugins: ['vouched'] },
              plugins: [
                react(),
                { name: 'keyed', getCacheKey: () => '1', transform() {} },
                { name: 'vouched', load() {} },
                { name: 'plain', transform() {}, resolveImportMeta() {} },
                { name: 'upload', apply: 'build', closeBundle: () => writeFileSync('uploaded', '') },
              ],
            };
            """);
        assertThat(examine(project, PARTLY_HONOURED))
                .contains("vite.config.js, with the options of Vite; it runs on Node")
                .contains("honoured: base logLevel server.port cache.plugins Not honoured:")
                .contains(
                        "the option unheardOf",
                        "the option server.middlewareMode",
                        "the resolveImportMeta hook of the plugin plain")
                .contains("vite:react-babel built in dev, build yes", "keyed on Node dev, build yes")
                .contains("vouched on Node dev, build yes", "plain on Node dev, build no:", "upload on Node build no:");
        assertThat(project.root().toFile().list()).containsExactlyInAnyOrder("package.json", "vite.config.js");
    }

    @Test
    void speaksInReboostsOwnWords() {
        TinyProject project = trial.project().write("reboost.js", """
            require('reboost').start({
              entries: [['a.js', 'b.js']], log: { info: false }, dumpCache: true,
              plugins: [{ name: 'keyed', getCacheKey: () => 1, load() {} }, { name: 'plain', transformAST() {} }],
            });
            """);
        assertThat(examine(project, PARTLY_HONOURED))
                .contains("honoured: entries log.info Not honoured: the option dumpCache")
                .contains("keyed on Node dev, build no: it is cached with the others");
    }

    @Test
    void speaksInWmrsOwnWords() {
        TinyProject project = trial.project()
                .write("wmr.config.mjs", "export default (c) => { c.port = 81; c.plugins.push({ name: 'quiet' }); };");
        assertThat(examine(project, 0))
                .contains("honoured: port PLUGIN", "quiet on Node dev, build it compiles nothing");
    }

    @Test
    void speaksInWebDevServersOwnWords() {
        TinyProject project = trial.project()
                .write(
                        "web-dev-server.config.mjs",
                        "export default { watch: true, middlewareMode: true, plugins: [{ name: 'own' }] };");
        assertThat(examine(project, PARTLY_HONOURED))
                .contains("honoured: watch Not honoured: the option middlewareMode", "own on Node dev no:");
    }

    @Test
    void failsWithAPluginThatCannotStart() {
        TinyProject project = trial.project()
                .write(
                        "vite.config.js",
                        "export default { plugins: [{ name: 'x', buildStart() { throw 'cold'; } }] };");
        assertThat(examine(project, 1)).contains("the buildStart hook of the plugin x failed: cold");
    }

    @Test
    void looksDeeperOnlyWhenAskedAndSaysSo() {
        TinyProject project = trial.project()
                .write("main.js", "import('./lazy.js');")
                .write("lazy.js", "")
                .write("vite.config.js", """
                    export default { logLevel: 'silent', plugins: [
                      { name: 'pages', apply: 'serve', transform(_, id) { if (id.endsWith('lazy.js')) throw 'torn'; } },
                      { name: 'late', generateBundle() { throw 'burnt'; } },
                    ] };
                    """);
        assertThat(examine(project, 0)).contains("doctor --deep").doesNotContain("honours all");
        assertThat(Child.hearth(Map.of(), "doctor", "--deep", project.root()).exitsWith(1))
                .containsSubsequence("The pages fail:", "lazy.js", "torn", "The build fails:", "burnt");
        assertThat(project.root().resolve("dist")).doesNotExist();
    }

    @Test
    void startsTheBuildsPluginsAndNamesWhatOneReachesFor() {
        TinyProject project = trial.project().write("vite.config.js", """
            export default { plugins: [
              { name: 'quiet', configureServer(server) { try { server.ssrLoadModule('a'); } catch {} } },
              { name: 'upload', apply: 'build', buildStart() { throw 'no key'; } },
            ] };
            """);
        assertThat(examine(project, 1)).contains("a plugin's call of server.ssrLoadModule", "upload failed: no key");
    }

    @Test
    void namesAFrameworkThatRendersOnAServer() {
        TinyProject kit = trial.project("kit").write("vite.config.js", "import '@sveltejs/kit/vite';");
        assertThat(examine(kit, 1)).contains("SvelteKit needs server-side rendering");
        assertThat(examine(trial.project().write("nuxt.config.ts", ""), 1))
                .contains("Nuxt needs server-side rendering");
    }

    @Test
    void namesTheTokensRoleAndFailsWithoutOne() {
        TinyProject project = trial.project()
                .write(
                        "hearth.config.json",
                        "{ \"team\": { \"url\": \"" + hub.admin().url() + "\" } }");
        var report = new JsonObject(
                Child.hearth(Map.of("HEARTH_TEAM_TOKEN", Rest.ADMIN_TOKEN), "doctor", "--json", project.root())
                        .exitsWith(0));

        assertThat(report.getJsonObject("hub").getString("role")).isEqualTo("admin");
        assertThat(report.getJsonArray("honoured")).containsExactly("team.url");
        assertThat(examine(project, 1)).contains("needs a token");
    }

    /** With all white space as single spaces. */
    private static String examine(TinyProject project, int status) {
        return Child.hearth(Map.of(), "doctor", project.root())
                .exitsWith(status)
                .replaceAll("\\s+", " ");
    }
}
