package dev.hearth.launcher.hub;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.launcher.trial.Child;
import dev.hearth.launcher.trial.RunningHearth;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.PackMode;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A first start that is given its page whole. */
class TeamPageTest {
    private static final int MODULES = 64;

    @RegisterExtension
    final SharedHub hub = new SharedHub();

    @RegisterExtension
    final Trial trial = new Trial();

    @Test
    void aCheckoutThatMatchesCisIsServedWithoutAnyModulesEntryAndEditsApply() {
        var variables = Map.of("HEARTH_TEAM_URL", hub.admin().url(), "HEARTH_TEAM_TOKEN", Rest.ADMIN_TOKEN);
        Child.hearth(variables, "cache", "warm", project("ci").root()).exitsWith(0);
        TinyProject project = project("deeper/down/second").write(".env", "VITE_OWN=second");
        RunningHearth server = trial.serve(project, PackMode.AUTO, hub.admin().team());

        assertThat(Served.text(server)).contains("part 63");
        assertThat(server.get("/__hearth/metrics").body()).contains("hearth_cache_hits_total{tier=\"team\"} 1.0");
        trial.open(server.url())
                .sees("['a', 'second']")
                .seesHot(() -> project.edit("main.js", "'a'", "'b'"), "['b', 'second']");
        assertThat(server.log()).doesNotContain("reload");
    }

    @Test
    void aCheckoutThatDiffersInAFileOrInWhereAnImportLeadsGetsItsOwnCode() {
        publish(project("first"));
        try (RunningHearth server = trial.serve(
                project("edited").write("parts/7.ts", "console.log('other');"),
                PackMode.AUTO,
                hub.admin().team())) {
            assertThat(Served.text(server)).contains("other").doesNotContain("part 7\"");
        }
        try (RunningHearth server = trial.serve(
                project("shadowed").write("parts/7.mjs", "console.log('nearer');"),
                PackMode.AUTO,
                hub.admin().team())) {
            assertThat(Served.text(server)).contains("nearer");
        }
        try (RunningHearth server = trial.serve(
                project("patched").install("tool", "console.log('mended');"),
                PackMode.AUTO,
                hub.admin().team())) {
            assertThat(Served.text(server)).contains("mended");
        }
    }

    @Test
    void aPageThatAnObservedPluginHasTouchedStaysOnItsMachine() {
        publish(project("first").write("vite.config.js", """
                export default { plugins: [{ name: 'own', transform: (code) => code.replace('part 7', 'secret') }] };
                """));
        assertThat(pagesOnTheHub()).isZero();
    }

    @Test
    void aPageWithAnEnvValueThatTheConfigGaveToSassStaysOnItsMachine() {
        publish(project("first")
                .write(".env", "VITE_KEY=a-long-secret-value")
                .write("vite.config.js", """
                    import { loadEnv } from 'vite';
                    const additionalData = `$key: '${loadEnv('development', import.meta.dirname).VITE_KEY}';`;
                    export default { css: { preprocessorOptions: { scss: { additionalData } } } };
                    """)
                .write("key.scss", "a { content: $key }")
                .write("look.css", "@import './key.scss';")
                .write("parts/7.ts", "import '../look.css';"));
        assertThat(pagesOnTheHub()).isZero();
    }

    @Test
    void aCheckoutThatMayOnlyReadMakesNoPage() {
        TinyProject project = project("reader");
        try (RunningHearth server = trial.serve(
                project,
                PackMode.AUTO,
                hub.admin().newToken("page-reader", "read").team())) {
            Served.by(server);
        }
        String ownEntries = trial.serve(project, PackMode.AUTO)
                .get("/__hearth/api/cache/entries?limit=500")
                .body();
        assertThat(ownEntries).contains("parts/7.ts").doesNotContain("(page)");
    }

    @Test
    void purgingAnyModuleRemovesThePage() {
        publish(project("first"));
        assertThat(pagesOnTheHub()).isOne();
        hub.admin().api("DELETE", "/cache/entries?path=parts/7.ts", "");
        assertThat(pagesOnTheHub()).isZero();
    }

    private int pagesOnTheHub() {
        return hub.admin()
                .get("/cache/entries?search=(page)")
                .getJsonArray("entries")
                .size();
    }

    private void publish(TinyProject project) {
        try (RunningHearth server =
                trial.serve(project, PackMode.AUTO, hub.admin().team())) {
            Served.by(server);
        }
    }

    private TinyProject project(String name) {
        TinyProject project = trial.project(name).install("tool", "console.log('as published');");
        var main = new StringBuilder("import 'tool';\n");
        for (int i = 0; i < MODULES; i++) {
            project.write("parts/" + i + ".ts", "console.log('part " + i + "');");
            main.append("import './parts/").append(i).append("';\n");
        }
        return project.write(
                "main.js", main + "window.result = ['a', import.meta.env.VITE_OWN]; import.meta.hot.accept();");
    }
}
