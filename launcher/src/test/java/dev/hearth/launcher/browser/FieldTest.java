package dev.hearth.launcher.browser;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.hearth.launcher.trial.BothDeliveries;
import dev.hearth.launcher.trial.BuiltProject;
import dev.hearth.launcher.trial.Delivery;
import dev.hearth.launcher.trial.EveryDelivery;
import dev.hearth.launcher.trial.RunningHearth;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.PackMode;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Projects as people really have them, and what happens to them while a server runs. */
class FieldTest {
    @RegisterExtension
    final Trial trial = new Trial();

    @BothDeliveries
    void oddNamesInTheProjectsPathAndInItsFiles(PackMode pack) {
        var project = trial.project("C# & 100% [é] (copy)+1 $HOME")
                .install("tool", "module.exports = 'tool';")
                .write("pages/[id] #1+100%.js", "export default 'a';")
                .write(
                        "cafe\u0301.ts",
                        "export default 'b'; import.meta.hot.accept((next) => { window.b = next.default; });")
                .write("main.js", """
                        import b from './caf\u00e9'; import tool from 'tool';
                        const pages = import.meta.glob('./pages/*.js', { import: 'default' });
                        window.b = b;
                        window.result = async () => [await pages['./pages/[id] #1+100%.js'](), window.b, tool];
                        """);
        trial.open(project, pack)
                .sees("['a', 'b', 'tool']")
                .seesHot(() -> project.write("cafe\u0301.ts", "export default 'c';"), "['a', 'c', 'tool']");
    }

    @EveryDelivery
    void filesSavedOnWindows(Delivery delivery) {
        var project = trial.project()
                .write(
                        "index.html",
                        ("\uFEFF<title>é</title>\r\n" + TinyProject.page("/main.js"))
                                .getBytes(StandardCharsets.UTF_16LE))
                .install("old", "")
                .write("node_modules/old/package.json", "{ \"author\": \"é\" }".getBytes(StandardCharsets.ISO_8859_1))
                .write("data.json", "\uFEFF{\"city\": \"Zürich\"}\r\n".getBytes(StandardCharsets.UTF_16BE))
                .write(
                        "a.css",
                        "@charset \"windows-1252\";\r\n#root { content: 'é' }".getBytes(StandardCharsets.ISO_8859_1))
                .write(
                        "main.js",
                        "\uFEFF#!/usr/bin/env node\r\nimport { city } from './data.json'; import './a.css';\r\n"
                                + "import 'old'; window.result = [document.title, city, "
                                + "getComputedStyle(root).content[1], `\r\n`.length];");
        trial.open(project, delivery).sees("['é', 'Zürich', 'é', 1]");
    }

    @Test
    void aPageInALegacyCodePageKeepsItsTextAndThatOfItsScripts() {
        String page = """
                <meta charset="iso-8859-1"><title>é</title>
                <script src="/inherits.js"></script><script src="/own.js" charset="koi8-r"></script>
                """ + TinyProject.page("/main.js");
        var project = trial.project()
                .write("index.html", page.getBytes(StandardCharsets.ISO_8859_1))
                .write("public/inherits.js", "var inherited = 'ü';".getBytes(StandardCharsets.ISO_8859_1))
                .write("public/own.js", "var own = 'ж';".getBytes(Charset.forName("KOI8-R")))
                .write("main.js", "window.result = [document.title, inherited, own, 'ß'];");

        trial.open(project, PackMode.NEVER).sees("['é', 'ü', 'ж', 'ß']");
        BuiltProject.of(project).open(trial).sees("['é', 'ü', 'ж', 'ß']");
    }

    @EveryDelivery
    void packagesAreBundledUnderAManifestInUtf16AndMayBeInItThemselves(Delivery delivery) {
        var project = trial.project()
                .write("package.json", "{ \"name\": \"app\" }".getBytes(StandardCharsets.UTF_16))
                .install("wide", "exports.word = require('./word') + require('./more.json');")
                .write("node_modules/wide/word.js", "module.exports = 'é';".getBytes(StandardCharsets.UTF_16))
                .write("node_modules/wide/more.json", "\"ü\"".getBytes(StandardCharsets.UTF_16))
                .write("main.js", "import { word } from 'wide'; window.result = word;");

        trial.open(project, delivery).sees("'éü'");
    }

    @BothDeliveries
    void linkedPackagesAreSourceAndEachImporterGetsItsOwnVersion(PackMode pack) {
        var project = trial.project()
                .install("tool", "module.exports = 2;")
                .install("older", "module.exports = require('tool');")
                .write("node_modules/older/node_modules/tool/index.js", "module.exports = 1;")
                .write("../shared/package.json", "{ \"name\": \"shared\", \"main\": \"umd.js\" }")
                .write("../shared/umd.js", "if (typeof exports === 'object') exports.word = 'old';")
                .link("node_modules/shared", "../../shared")
                .write("main.js", """
                        import tool from 'tool'; import older from 'older'; import { word } from 'shared';
                        window.result = [tool, older, word]; import.meta.hot.accept();
                        """);
        trial.open(project, pack)
                .sees("[2, 1, 'old']")
                .seesHot(() -> project.write("../shared/umd.js", "exports.word = 'new';"), "[2, 1, 'new']");
    }

    @BothDeliveries
    void aFileChangesItsExtensionAndAFolderGoesAndComesBack(PackMode pack) {
        var project = trial.project()
                .write("deep/er/word.js", "export default 'a';")
                .write("main.js", "import word from './deep/er/word'; window.result = word; import.meta.hot.accept();");
        Tab tab = trial.open(project, pack).sees("'a'");
        project.delete("deep/er/word.js").write("deep/er/word.tsx", "export default 'b';");
        tab.sees("'b'");
        project.delete("deep");
        trial.server().awaitLog("cannot find");
        project.write("deep/er/word.tsx", "export default 'c';");
        tab.sees("'c'");
    }

    @BothDeliveries
    void aKilledCompilerAndADeletedCacheOnlyCostTime(PackMode pack) {
        String main = "window.result = %d as number; import.meta.hot.accept();";
        var project = trial.project().write("main.ts", main.formatted(1));
        Set<ProcessHandle> others =
                Set.copyOf(ProcessHandle.current().children().toList());
        Tab tab = trial.open(project, pack).sees("1");
        List<ProcessHandle> compilers = ProcessHandle.current()
                .children()
                .filter(child -> !others.contains(child)
                        && child.info().command().orElse("").endsWith("esbuild"))
                .toList();
        assertThat(compilers).isNotEmpty().allMatch(ProcessHandle::destroyForcibly);
        await().until(() -> Files.exists(project.root().resolve(".cache")));
        project.delete(".cache");
        tab.seesHot(() -> project.write("main.ts", main.formatted(2)), "2");
    }

    @BothDeliveries
    void habitsThatOtherToolsForgive(PackMode pack) {
        var project = trial.project()
                .write("public/index.html", "the template of an earlier tool")
                .write("all.css", "@import 'a.css'; @import 'b.css';")
                .write("a.css", "@import 'base.css'; #root { top: 2px }")
                .write("b.css", "@import 'base.css';")
                .write("base.css", "#root { top: 1px }")
                .write("views/home/index.ts", "export default typeof define;")
                .install("tool", "exports.name = 'tool';")
                .write("one.js", "export { name } from 'tool';")
                .write("two.js", "export * from './one.js';")
                .write("both.js", "export * from './one.js'; export * from './two.js';")
                .write("main.js", """
                        import './all.css'; import { name } from './both.js';
                        const view = ['./views/home'][0];
                        window.result = [getComputedStyle(root).top, (await import(view)).default, name];
                        """);
        trial.open(project, pack).sees("['2px', 'undefined', 'tool']");
    }

    @Test
    void anEmptyExportClauseMakesAModuleOfAFileThatMayCallRequire() {
        var project = trial.project()
                .write("other.js", "")
                .write("main.js", "if (window.onNode) require('./other.js'); window.result = 'ran'; export {};");
        assertThat(trial.open(project, PackMode.NEVER).sees("'ran'").errors()).isEmpty();
    }

    @Test
    void aNodeBuiltInIsNamedWithItsImporter() {
        var project = trial.project().write("main.js", "import fs from 'node:fs'; window.result = typeof fs.readFile;");
        trial.open(project, PackMode.NEVER).sees("'undefined'");
        trial.server().awaitLog("main.js imports \"node:fs\"");

        project.install("tool", "require('./deep');")
                .write("node_modules/tool/deep.js", "window.result = typeof require('crypto').createHash;")
                .write("main.js", "import 'tool';");
        trial.server().awaitLog("node_modules/tool/deep.js imports \"crypto\"");
    }

    @Test
    void aNameThatOnlyWorksOnAnotherSystemIsExplained() {
        var project = trial.project("$app")
                .write("hearth.config.json", "{ \"resolve\": { \"alias\": { \"@\": \"./src\" } } }")
                .write("src/App.js", "")
                .write("src/Logo.svg", "")
                .write("src/_Colours.scss", "")
                .write("src/Theme.less", "")
                .write("public/cafe\u0301.txt", "found")
                .write("src/a.css", "a { mask: url(./logo.svg) }")
                .write("src/a.scss", "@use 'colours';")
                .write("src/a.less", "@import './theme';")
                .write("src/a.js", "import '.\\\\App.js';")
                .write("src/a.styl", "@import './wide'")
                .write("src/wide.styl", "a\n  top 0".getBytes(StandardCharsets.UTF_16))
                .write("glob.js", "import.meta.glob('@/A*.js');")
                .write("index.html", TinyProject.page("/SRC/App.js"));
        RunningHearth server = trial.serve(project, PackMode.NEVER);

        Stream.of("/", "/src/a.css", "/src/a.scss", "/src/a.less", "/src/a.js").forEach(server::get);
        server.awaitLog(
                "differs from src",
                "differs from Logo.svg",
                "differs from _Colours.scss",
                "differs from Theme.less",
                "\"./App.js\"");
        assertThat(server.get("/caf%C3%A9.txt").body()).isEqualTo("found");
        assertThat(server.get("/src/a.styl").body()).contains("wide.styl is UTF-16");
        assertThat(server.get("/glob.js").body()).contains("/src/App.js");
    }

    @Test
    void aReloadTriesAgainWhatAnEnginesDeathHasBroken() {
        var project =
                trial.project().write("main.js", "window.result = 'compiled';").write("vite.config.js", """
                import fs from 'node:fs';
                export default { plugins: [{ name: 'mortal', transform() {
                  if (fs.existsSync('../doomed')) process.kill(process.pid, 'SIGKILL');
                } }] };
                """);
        Tab tab = trial.open(project.write("../doomed", ""), PackMode.NEVER);
        trial.server().awaitLog("the engine ended");

        project.delete("../doomed");
        tab.open(trial.server().url()).sees("'compiled'");
    }

    @BothDeliveries
    void aPageThatGoesAndComesBackShowsAgain(PackMode pack) {
        var project = trial.project().write("main.js", "window.result = 1;");
        Tab tab = trial.open(project, pack).sees("1");

        project.delete("index.html");
        tab.page().getByText("file is gone").waitFor();
        assertThat(trial.server().get("/").status()).isEqualTo(404);
        project.write("main.js", "window.result = 2;");
        tab.sees("2");
    }
}
