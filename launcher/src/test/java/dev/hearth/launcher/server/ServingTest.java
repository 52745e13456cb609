package dev.hearth.launcher.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hearth.launcher.trial.BothDeliveries;
import dev.hearth.launcher.trial.RunningHearth;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.EngineChoice;
import dev.hearth.protocol.settings.PackMode;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.attribute.FileTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ServingTest {
    @RegisterExtension
    final Trial trial = new Trial();

    @Test
    void filesHaveRangesAndEtagsThatNoticeABackdatedEdit() throws IOException {
        var project = trial.project().write("public/clip.mp4", "0123456789");
        RunningHearth server = trial.serve(project, PackMode.AUTO);
        assertThat(server.get("/clip.mp4", "Range: bytes=2-4").body()).isEqualTo("234");
        assertThat(server.get("/clip.mp4", "Range: bytes=-2").body()).isEqualTo("89");
        assertThat(server.get("/clip.mp4", "Range: bytes=10-").status()).isEqualTo(416);
        String known = "If-None-Match: " + server.get("/clip.mp4").header("etag");
        assertThat(server.get("/clip.mp4", known).status()).isEqualTo(304);
        rewriteKeepingTime(project, "public/clip.mp4", "9876543210");
        assertThat(server.get("/clip.mp4", known).body()).isEqualTo("9876543210");
    }

    @BothDeliveries
    void aRestartCompilesNothingAndMissesNoEdit(PackMode pack) throws IOException {
        var project = trial.project()
                .write("one.ts", "export default 1;")
                .write(
                        "main.ts",
                        "import one from './one'; import { sum } from 'lodash-es'; window.result = sum([one, 1]);");
        trial.open(project, pack).sees("2").close();
        assertThat(trial.server().stats().getLong("compiled")).isGreaterThanOrEqualTo(3);
        trial.server().close();
        trial.open(project, pack).sees("2").close();
        assertThat(trial.server().stats().getLong("compiled")).isZero();
        trial.server().close();
        rewriteKeepingTime(project, "one.ts", "export default 8;");
        trial.open(project, pack).sees("9");
    }

    @Test
    void aLargeProjectIsPackedAndAnEditChangesOnePack() {
        var project = trial.project();
        var main = new StringBuilder("window.result = 0;");
        for (int n = 1; n <= 700; n++) {
            project.write("parts/n" + n + ".js", "export default " + n + ";");
            main.append("import n%d from './parts/n%d.js'; window.result += n%d;\n".formatted(n, n, n));
        }
        Tab tab = trial.open(project.write("main.js", main.toString()), PackMode.AUTO)
                .sees("245350");
        List<String> before = requestsOf(tab);
        project.write("parts/n1.js", "export default 2;");
        List<String> after = requestsOf(tab.sees("245351"));
        assertThat(after)
                .hasSizeLessThan(20)
                .filteredOn(url -> url.contains("/packs/"))
                .hasSizeGreaterThan(1);
        assertThat(after)
                .filteredOn(url -> url.contains("/packs/") && !before.contains(url))
                .hasSize(1);
    }

    @Test
    void aReloadLoadsKnownPacksAsClassicScriptsAndNoOutdatedOne() {
        var project =
                trial.project().install("lent", "module.exports = 'lent';").write("main.js", """
                        import lent from 'lent';
                        const strict = (function () { return this === undefined; })();
                        addEventListener('DOMContentLoaded', () => { window.result = `${lent} first ${strict}`; });
                        """);
        Tab tab = trial.open(project, PackMode.ALWAYS).sees("'lent first true'");
        assertThat(taggedPacks(tab)).isEmpty();

        tab.page().reload();
        assertThat(taggedPacks(tab.sees("'lent first true'"))).hasSize(2);

        project.write("main.js", "import lent from 'lent'; window.result = `${lent} second`;");
        assertThat(taggedPacks(tab.sees("'lent second'")))
                .singleElement()
                .satisfies(path -> assertThat(trial.server().get(path).body())
                        .contains("lent")
                        .doesNotContain("first"));
    }

    @Test
    void aPageWhoseTaggedPacksNeverCameAsksForItsModules() {
        var project =
                trial.project().write("main.js", "import './part.js';").write("part.js", "window.result = 'ran';");
        Tab tab = trial.open(project, PackMode.ALWAYS).sees("'ran'");
        String untagged = trial.server().get("/").body().replaceAll("<script defer[^>]*></script>", "");
        assertThat(untagged).contains("tagged=");
        project.write("public/bare.html", untagged);

        tab.open(trial.server().url() + "bare.html").sees("'ran'");
    }

    private static List<String> taggedPacks(Tab tab) {
        return tab.page().locator("script[defer]").all().stream()
                .map(tag -> tag.getAttribute("src"))
                .toList();
    }

    @Test
    void onlyPacksOfTheProjectsOwnCodeAskToBeCompiledAtOnce() {
        var project = trial.project()
                .write("node_modules/lent/package.json", "{}")
                .write("node_modules/lent/index.js", "export default 'from the package';")
                .write("main.js", "import lent from 'lent'; window.result = lent.length;");
        Tab tab = trial.open(project, PackMode.ALWAYS).sees("16");
        assertThat(requestsOf(tab))
                .filteredOn(url -> url.contains("/packs/"))
                .map(url -> trial.server().get(URI.create(url).getPath()).body())
                .map(pack -> List.of(pack.contains("from the package"), pack.startsWith("//# allFunctions")))
                .containsExactlyInAnyOrder(List.of(true, false), List.of(false, true));
    }

    @Test
    void aTakenPortIsAClearError() {
        var project = trial.project();
        int taken = trial.serve(project, PackMode.AUTO).port();
        assertThatThrownBy(() -> trial.serve(Trial.invocation(project, PackMode.AUTO, EngineChoice.AUTO, taken)))
                .hasMessageContaining(taken + ": the port is in use");
    }

    private static List<String> requestsOf(Tab tab) {
        return tab.page()
                .evaluate("performance.getEntriesByType('resource').map(({ name }) => name).join('\\n')")
                .toString()
                .lines()
                .toList();
    }

    private static void rewriteKeepingTime(TinyProject project, String name, String text) throws IOException {
        FileTime time = Files.getLastModifiedTime(project.root().resolve(name));
        project.delete(name).write(name, text);
        Files.setLastModifiedTime(project.root().resolve(name), time);
    }

    @Test
    void aReloadJustAfterASaveHasItThoughTheFileWasNotYetWatched() {
        var project = trial.project()
                .write("hearth.config.json", "{ \"root\": \"site\" }")
                .write("site/index.html", "<p>page</p>");
        RunningHearth server = trial.serve(project, PackMode.NEVER);
        server.get("/", "Accept: text/html");
        for (String name : List.of("site/inside.js", "beside/outside.js")) {
            String url = name.startsWith("site/")
                    ? "/inside.js"
                    : "/@fs" + project.root().resolve(name).toUri().getRawPath();
            project.write(name, "export default 'old';");
            assertThat(server.get(url).body()).contains("old");
            project.write(name, "export default 'new';");
            server.get("/", "Accept: text/html");
            assertThat(server.get(url).body()).contains("new");
        }
    }
}
