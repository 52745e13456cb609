package dev.hearth.launcher.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.launcher.trial.BothDeliveries;
import dev.hearth.launcher.trial.RunningHearth;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.EngineChoice;
import dev.hearth.protocol.settings.PackMode;
import org.junit.jupiter.api.extension.RegisterExtension;

class HotUpdateTest {
    private static final String OVERLAY =
            "(document.querySelector('hearth-overlay')?.shadowRoot.querySelector('h2').textContent ?? '')";

    @RegisterExtension
    final Trial trial = new Trial();

    @BothDeliveries
    void anUpdateRisesThroughACycleToTheModuleThatAcceptsItInEveryTab(PackMode pack) {
        var project = trial.project()
                .write("leaf.js", "import './middle.js'; export const word = 'a';")
                .write("once.js", "window.runs = (window.runs ?? 0) + 1;")
                .write("middle.js", "import './once.js'; export { word } from './leaf.js';")
                .write("main.js", """
                        import { word } from './middle.js';
                        let shown = word, events = [];
                        import.meta.hot.accept('./middle.js', (next) => { shown = next.word; });
                        for (const name of ['before', 'after']) import.meta.hot.on(`vite:${name}Update`,
                          () => events.push(name));
                        window.result = () => [shown, runs, events];
                        """);
        Tab first = trial.open(project, pack).sees("['a', 1, []]");
        Tab second = trial.open(trial.server().url()).sees("['a', 1, []]");
        first.seesHot(
                () -> project.write("leaf.js", "import './middle.js'; export const word = 'b';"),
                "['b', 1, ['before','after']]");
        second.sees("['b', 1, ['before','after']]").open(trial.server().url()).sees("['b', 1, []]");
    }

    @BothDeliveries
    void disposeDataPruneAndInvalidate(PackMode pack) {
        String part = """
                const runs = import.meta.hot.data.runs ?? 1;
                log.push('%s ' + runs);
                import.meta.hot.dispose((data) => { data.runs = runs + 1; });
                import.meta.hot.prune(() => log.push('pruned'));
                import.meta.hot.accept(() => { if (runs === 2) import.meta.hot.invalidate('too old'); });
                """;
        String main = "import './log.js'; %s log.push('main'); import.meta.hot.accept();";
        var project = trial.project()
                .write("log.js", "window.result = window.log = [];")
                .write("part.js", part.formatted("a"))
                .write("main.js", main.formatted("import './part.js';"));
        trial.open(project, pack)
                .sees("['a 1', 'main']")
                .seesHot(() -> project.write("part.js", part.formatted("b")), "['a 1', 'main', 'b 2']")
                .run("log.length = 0")
                .seesHot(() -> project.write("part.js", part.formatted("c")), "['c 3', 'main']")
                .run("log.length = 0")
                .seesHot(() -> project.write("main.js", main.formatted("")), "['main', 'pruned']")
                .seesHot(
                        () -> project.write("main.js", main.formatted("import './part.js';")),
                        "['main', 'pruned', 'c 1', 'main']");
        assertThat(trial.server().log()).contains("too old");
    }

    @BothDeliveries
    void whereNothingAcceptsThePageReloadsAndTheTerminalSaysWhy(PackMode pack) {
        var project = trial.project()
                .write("leaf.js", "export default 1;")
                .write("middle.js", "export { default } from './leaf.js';")
                .write("main.js", "import n from './middle.js'; window.result = n;");
        Tab tab = trial.open(project, pack).sees("1");
        project.write("leaf.js", "export default 2;");
        tab.sees("2");
        trial.server().awaitLog("leaf.js → middle.js → main.js");
    }

    @BothDeliveries
    void stylesSwapAndLeaveUnderAStrictPolicy(PackMode pack) {
        String show = """
                window.result = () => ['top', 'left',
                  'right'].map((side) => getComputedStyle(root)[`padding-${side}`]).join();
                import.meta.hot.accept();
                """;
        var project = trial.project()
                .write("index.html", """
                        <meta http-equiv="Content-Security-Policy" content="default-src 'self'">
                        <link rel="stylesheet" href="/linked.css"><link rel="stylesheet" href="/public.css">
                        """ + TinyProject.page("/main.js"))
                .write("imported.css", "#root { padding-top: 1px; }")
                .write("linked.css", "@import './part.css';")
                .write("part.css", "#root { padding-left: 1px; }")
                .write("public/public.css", "#root { padding-right: 1px; }")
                .write("main.js", "import './imported.css';" + show);
        trial.open(project, pack)
                .sees("'1px,1px,1px'")
                .seesHot(() -> project.write("imported.css", "#root { padding-top: 2px; }"), "'2px,1px,1px'")
                .seesHot(() -> project.write("part.css", "#root { padding-left: 2px; }"), "'2px,2px,1px'")
                .seesHot(() -> project.write("public/public.css", "#root { padding-right: 2px; }"), "'2px,2px,2px'")
                .seesHot(() -> project.write("main.js", show), "'0px,2px,2px'");
    }

    @BothDeliveries
    void aPublicFileReloadsThePageOnlyIfItChangedAfterItWasSent(PackMode pack) {
        var project = trial.project().write("main.js", """
                import.meta.hot.accept();
                const note = await (await fetch('/note.txt')).text();
                window.result = () => ['first', note];
                """);
        String url = trial.serve(project, pack).url();
        project.write("public/note.txt", "generated");

        Tab tab = trial.open(url)
                .sees("['first', 'generated']")
                .seesHot(() -> project.edit("main.js", "first", "second"), "['second', 'generated']");
        assertThat(trial.server().log()).doesNotContain("note.txt");

        project.write("public/note.txt", "edited");
        tab.sees("['second', 'edited']");
    }

    @BothDeliveries
    void aFaultShowsOverThePageAndGoesWithItsStateKept(PackMode pack) {
        String word = "import.meta.hot.accept();\nwindow.word = %s;";
        var project = trial.project()
                .write("word.ts", word.formatted("'a'"))
                .write("main.js", "import './word.ts'; window.result = () => [word, " + OVERLAY + "];");
        trial.open(project, pack)
                .sees("['a', '']")
                .seesHot(() -> project.write("word.ts", word.formatted("'b' as ")), "['a', 'word.ts:2:22']")
                .seesHot(() -> project.write("word.ts", word.formatted("'a'")), "['a', '']")
                .seesHot(
                        () -> project.write("word.ts", word.formatted("x; import x from './x'")),
                        "['a', 'word.ts:2:32']")
                .seesHot(() -> project.write("x.ts", "export default = 'x';"), "['a', 'x.ts:1:16']")
                .seesHot(() -> project.write("x.ts", "export default 'x';"), "['x', '']");
        assertThat(trial.server().log()).contains("2 | window.word = 'b' as ;", "^", "Fix: ");
    }

    @BothDeliveries
    void aPageThatStartedBrokenRecovers(PackMode pack) {
        var project = trial.project()
                .write("word.js", "export default 'a' 'b';")
                .write("main.js", "import word from './word.js'; window.result = word; import.meta.hot.accept();");
        Tab tab = trial.open(project, pack)
                .run("window.result = () => " + OVERLAY + "; 0")
                .sees("'word.js:1:20'");
        project.write("word.js", "export default 'mended';");
        tab.sees("'mended'");
    }

    @BothDeliveries
    void aTabThatOutlivesARestartCatchesUp(PackMode pack) {
        var project = trial.project().write("main.js", "window.result = 1;");
        Tab tab = trial.open(project, pack).sees("1");
        RunningHearth first = trial.server();
        first.close();
        project.write("main.js", "window.result = 2;");
        trial.serve(Trial.invocation(project, pack, EngineChoice.AUTO, first.port()));
        tab.sees("2");
    }

    @BothDeliveries
    void reboostsHotInBothSpellings(PackMode pack) {
        String part = """
                import { hot } from 'reboost/hot'; export const n = %d;
                log.push(hot.data?.from ?? 'first');
                hot.self.dispose((data) => { data.from = n; });
                hot.selfAccept((next) => log.push('accept ' + next.n));
                """;
        var project = trial.project()
                .write("part.js", part.formatted(1))
                .write("main.js", "window.result = window.log = []; await import('./part.js');");
        trial.open(project, pack)
                .sees("['first']")
                .seesHot(() -> project.write("part.js", part.formatted(2)), "['first', 1, 'accept 2']");
    }
}
