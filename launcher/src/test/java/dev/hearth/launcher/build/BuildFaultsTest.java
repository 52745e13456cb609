package dev.hearth.launcher.build;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.hearth.launcher.trial.BuiltProject;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a build says of bad input, and what it leaves alone. */
class BuildFaultsTest {
    @RegisterExtension
    final Trial trial = new Trial();

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            main.js | import './gone.js'; | main.js:1:8: cannot find
            main.js | import('./gone.js'); | main.js:1:8: cannot find
            main.js | import { b, c } from './b.js'; alert(b + c); | main.js:1:13: No matching export in "b.js"
            main.js | import './.env?raw'; | is a private file
            vite.config.js | export default { build: { target: 'netscape' } }; | build.target must be
            vite.config.js | export default { logLevel: 'silent', plugins: [{ buildEnd() { throw 1; } }] }; | buildEnd
            vite.config.js | export default { build: { assetsDir: '../up' } }; | leads out of the output's folder
            vite.config.js | export default { plugins: [{ name: 'p', writeBundle() { throw 1; } }] }; | plugin p
            """)
    void aFailedBuildNamesItsFaultAndLeavesTheLastOutputWhole(String file, String text, String message) {
        TinyProject project = trial.project().writeAll("""
                --- main.js
                console.log('new');
                --- b.js
                export const b = 1;
                --- .env
                SECRET=1
                --- dist/index.html
                the last page
                --- dist/assets/old.js
                the last chunk
                """);

        BuiltProject built = BuiltProject.attempt(project.write(file, text));

        assertThat(built.status()).isOne();
        assertThat(built.log()).contains(message, "Fix: ");
        assertThat(built.files())
                .isEqualTo(Map.of("index.html", "the last page\n", "assets/old.js", "the last chunk\n"));
    }

    @Test
    void emptiesItsOwnFolderButNoneOutsideTheProjectUnasked() {
        TinyProject project = trial.project().write("main.js", "alert(1)").write("public/.env", "SECRET=1");
        project.write("dist/assets", "a file where a folder will be")
                .write("dist/deep/old.js", "")
                .write("dist/.git/HEAD", "");
        Path outside = project.write("../site/kept.txt", "")
                .link("linked", "../site")
                .root()
                .resolveSibling("site");

        assertThat(BuiltProject.of(project).files().keySet()).hasSize(3).contains(".git/HEAD", "index.html");
        assertThat(BuiltProject.of(project, "--outDir", "linked").log()).contains("--emptyOutDir");
        assertThat(outside.resolve("kept.txt")).exists();
        BuiltProject.of(project, "--outDir", "../site", "--emptyOutDir");
        assertThat(outside.resolve("kept.txt")).doesNotExist();
        assertThat(outside.resolve("index.html")).exists();
    }

    @ParameterizedTest
    @ValueSource(strings = {".", "src", "public", "images"})
    void refusesAFolderThatHoldsSources(String outDir) {
        TinyProject project = trial.project()
                .write("main.js", "import './src/a.js'; import './a.css';")
                .write("a.css", "a { top: url(images/a.png) }")
                .write("images/a.png", "")
                .write("src/a.js", "")
                .write("public/a.txt", "");

        BuiltProject built = BuiltProject.attempt(project, "--outDir", outDir);

        assertThat(built.log()).contains("would destroy");
        assertThat(project.root().resolve("index.html")).hasContent(TinyProject.page("/main.js"));
        assertThat(List.of("src/a.js", "public/a.txt", "images/a.png"))
                .allMatch(name -> Files.exists(project.root().resolve(name)));
    }

    @Test
    void warnsOfAnOptionThatItDoesNotHonour() {
        TinyProject project = trial.project()
                .write("main.js", "alert(1)")
                .write(
                        "vite.config.js",
                        "export default {build: { rollupOptions: { output: { preserveModules: () => 'vendor' } } } };");

        assertThat(BuiltProject.of(project).log())
                .containsOnlyOnce("does not honour the option build.rollupOptions.output.preserveModules");
    }

    @Test
    void aWatchBuildsAgainAfterEachChangeAndOutlivesAFault() throws InterruptedException {
        TinyProject project =
                trial.project().write("main.js", "import './part.js';").write("part.js", "alert('one')");
        var log = new StringBuffer();
        var watching = new Thread(() -> BuiltProject.run(project, log, "--watch"));
        var output = new BuiltProject(project, 0, "");
        Consumer<String> awaitOutput = text -> await().ignoreExceptions()
                .atMost(Tab.PATIENCE)
                .untilAsserted(() ->
                        assertThat(output.files().values()).as(log::toString).anyMatch(file -> file.contains(text)));
        watching.start();
        try {
            awaitOutput.accept("one");
            project.write("part.js", "import './later.js';");
            await().atMost(Tab.PATIENCE).until(() -> log.toString().contains("cannot find"));
            project.write("later.js", "alert(WORD)")
                    .write("hearth.config.json", "{ \"define\": { \"WORD\": \"'two'\" } }");
            awaitOutput.accept("two");
            project.write("public/new.txt", "three");
            awaitOutput.accept("three");
        } finally {
            watching.interrupt();
            watching.join();
        }
    }
}
