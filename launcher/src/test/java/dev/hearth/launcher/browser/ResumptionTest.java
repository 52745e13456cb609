package dev.hearth.launcher.browser;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.hearth.launcher.trial.RunningHearth;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.PackMode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A packed page after a restart, which comes from the saved packs if nothing has changed. */
class ResumptionTest {
    private static final String LOADS_GRAPH = "hearth_bus_reply_seconds_count{address=\"watcher.changes-since\"}";
    private static final Pattern RUN_URL = Pattern.compile("src=\"(/__hearth/run\\.js[^\"]*)\"");
    private static final Pattern PACK_URL = Pattern.compile("(?:import |src=)\"(/__hearth/packs/[^\"]+)\"");

    @RegisterExtension
    final Trial trial = new Trial();

    private TinyProject project;

    @BeforeEach
    void runOnceAndStop() {
        project = trial.project()
                .install("tool", "module.exports = 'tool';")
                .writeAll("""
                --- main.ts
                import tool from 'tool'; import word from './word'; import font from '../outside/a.txt';
                window.result = [tool, word, Object.keys(import.meta.glob('./pages/*.js')).length];
                window.later = async () => [(await import('./lazy')).default, await (await fetch(font)).text()];
                import.meta.hot.accept();
                --- word.ts
                export default 'one';
                --- lazy.ts
                export { default } from 'tool';
                --- pages/a.js
                export {};
                """)
                .write("../outside/a.txt", "imported");
        // A file that is as new as the server's first look at it would be read once more, and is never vouched for.
        await().until(() -> {
            try (RunningHearth server = start()) {
                packsOf(server);
            }
            return Files.exists(project.root().resolve(".cache/page/page"));
        });
    }

    @Test
    void theSavedPageComesBeforeAnyModuleIsLoadedAndThenWorksAsAnyOther() {
        // The graph waits only a moment for a browser, which a busy machine may let pass.
        await().atMost(Tab.PATIENCE).untilAsserted(() -> {
            try (RunningHearth server = start()) {
                assertThat(packsOf(server)).contains("\"one\"");
                assertThat(server.get("/__hearth/metrics").body()).doesNotContain(LOADS_GRAPH);
            }
        });

        Tab tab = trial.open(start().url()).sees("['tool', 'one', 1]");
        tab.seesHot(() -> tab.run("window.result = later"), "['tool', 'imported']");
        tab.seesHot(() -> project.write("word.ts", "export default 'two';"), "['tool', 'two', 1]");
    }

    @Test
    void anEditBetweenTheSavedPageAndItsGraphStillShows() {
        Tab tab = trial.open(start().url()).sees("['tool', 'one', 1]");

        project.write("word.ts", "export default 'two';");

        tab.sees("['tool', 'two', 1]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            word.ts                    | export default 'two';\\n                             | "two"
            word.js                    | export default 'nearer';                            | "nearer"
            pages/b.js                 | export {};                                          | pages/b.js
            node_modules/tool/index.js | module.exports = 'patched';                         | "patched"
            hearth.config.json         | { "resolve": { "alias": { "tool": "./pages/a.js" } } } | [["/pages/a.js"
            """)
    void noChangeWhileStoppedIsMissedEvenWithTheOldSizeAndTime(String name, String text, String expected)
            throws IOException {
        Path file = project.root().resolve(name);
        FileTime before = Files.exists(file) ? Files.getLastModifiedTime(file) : FileTime.fromMillis(0);
        project.write(name, text.replace("\\n", "\n"));
        Files.setLastModifiedTime(file, before);

        assertThat(packsOf(start())).contains(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"page", "[0-9a-f]{16}"})
    void aDamagedFileOnlyCostsTime(String names) throws IOException {
        try (Stream<Path> files = Files.list(project.root().resolve(".cache/page"))) {
            for (Path file : files.filter(each -> each.getFileName().toString().matches(names))
                    .toList()) {
                byte[] bytes = Files.readAllBytes(file);
                bytes[bytes.length / 2] ^= 1;
                Files.write(file, bytes);
            }
        }

        RunningHearth server = start();

        assertThat(packsOf(server)).contains("\"one\"", "\"tool\"");
        assertThat(server.get("/__hearth/metrics").body()).contains(LOADS_GRAPH);
    }

    private RunningHearth start() {
        return trial.serve(project, PackMode.ALWAYS);
    }

    /** The text of the first packs that the front page is given. */
    private static String packsOf(RunningHearth server) {
        String page = server.get("/").body();
        String run = RUN_URL.matcher(page).results().findFirst().orElseThrow().group(1);
        return PACK_URL.matcher(page + server.get(run.replace("&amp;", "&")).body())
                .results()
                .map(pack -> server.get(pack.group(1)).body())
                .collect(joining());
    }
}
