package dev.hearth.launcher.build;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.hearth.launcher.trial.BuiltProject;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SavedBuildTest {
    private static final String UNCHANGED = "Nothing has changed";

    @RegisterExtension
    final Trial trial = new Trial();

    @Test
    void aBuildIsTakenWholeUntilAnythingThatItReadChanges() {
        TinyProject project = trial.project()
                .install("tool", "console.log('tool-runs'); export {};")
                .writeAll("""
                --- main.js
                import './look.css'; import './part'; import 'tool';
                console.log(import.meta.env.VITE_WORD, import.meta.glob('./routes/*.js'));
                console.log(new URL('./gone.png', import.meta.url));
                --- part/index.js
                console.log('in-folder');
                --- routes/first.js
                console.log('first-route');
                --- look.css
                a { background: url(./a.png?no-inline) }
                --- a.png
                first-picture
                --- public/robots.txt
                copied
                """);
        BuiltProject first = BuiltProject.of(project);
        Map<String, String> files = first.files();

        BuiltProject again = saved(project.delete("dist"));

        assertThat(first.log()).doesNotContain(UNCHANGED);
        assertThat(again.files()).isEqualTo(files);
        assertThat(again.log()).contains("cannot find \"./gone.png\"");
        assertThat(BuiltProject.of(project, "--force").log()).doesNotContain(UNCHANGED);
        assertThat(outputAfter(project, "part/index.js", "console.log('on-folder');\n"))
                .contains("on-folder");
        assertThat(outputAfter(project, "part.js", "console.log('shadows');")).contains("shadows");
        assertThat(outputAfter(project, "routes/next.js", "console.log('next-route');"))
                .contains("next-route");
        assertThat(outputAfter(project, "a.png", "other-picture")).contains("other-picture");
        assertThat(outputAfter(project, ".env", "VITE_WORD=a-word")).contains("a-word", "tool-runs");
        assertThat(outputAfter(project, "node_modules/tool/package.json", "{ \"sideEffects\": false }"))
                .doesNotContain("tool-runs");
    }

    @Test
    void aBuildThatRunsAFunctionOfTheConfigIsNeverSaved() {
        TinyProject project =
                trial.project().write("main.js", "console.log(1);").write("vite.config.js", """
                export default { build: { rollupOptions: { output: { banner: () => `/*! ${Math.random()} */` } } } };
                """);

        Map<String, String> first = BuiltProject.of(project).files();

        assertThat(BuiltProject.of(project).files()).isNotEqualTo(first);
    }

    private static String outputAfter(TinyProject project, String name, String text) {
        saved(project);
        return String.join(
                "", BuiltProject.of(project.write(name, text)).files().values());
    }

    /** A build that starts in the same clock tick as an edit is not saved. */
    private static BuiltProject saved(TinyProject project) {
        return await().pollDelay(Duration.ZERO)
                .atMost(Tab.PATIENCE)
                .until(() -> BuiltProject.of(project), built -> built.log().contains(UNCHANGED));
    }
}
