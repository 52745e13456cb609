package dev.hearth.launcher.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.launcher.trial.BothDeliveries;
import dev.hearth.launcher.trial.Delivery;
import dev.hearth.launcher.trial.EveryDelivery;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.PackMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class PackagesTest {
    @RegisterExtension
    final Trial trial = new Trial();

    @EveryDelivery
    void realPackagesOfEveryFormat(Delivery delivery) {
        var project = trial.project().write("main.jsx", """
                import _, { chunk } from 'lodash'; import { kebabCase } from 'lodash-es'; import dayjs from 'dayjs';
                import * as React from 'react'; import { createRoot } from 'react-dom/client';
                const App = () => <b>{React.useState('hello')[0]}</b>;
                const root = document.getElementById('root');
                createRoot(root).render(<App />);
                window.result = () => [chunk([1, 2], 1), _.sum([1, 2]), kebabCase('aB'), dayjs(0).isValid(),
                  root.innerHTML];
                """);
        assertThat(trial.open(project, delivery)
                        .sees("[[[1],[2]], 3, 'a-b', true, '<b>hello</b>']")
                        .errors())
                .isEmpty();
    }

    @EveryDelivery
    void everyUsualShapeOfCommonJs(Delivery delivery) {
        var project = trial.project()
                .install(
                        "marked",
                        "Object.defineProperty(exports, '__esModule', { value: true }); exports.default = 'default';")
                .install("callable", "module.exports = Object.assign(() => 'called', { extra: 1 });")
                .install("instance", "module.exports = new (class { method() { return 'inherited'; } })();")
                .install("counter", "exports.count = 0; exports.bump = () => { exports.count++; };")
                .install("nothing", "module.exports = null;")
                .install("passes-on", "module.exports = require('./inner');")
                .write("node_modules/passes-on/inner.js", "exports.deep = 'deep';")
                .install(
                        "optional",
                        "try { require('absent'); } catch { module.exports = typeof require('fs').readFile; }")
                .write("barrel.js", "export * from 'passes-on';")
                .write("main.js", """
                        import marked from 'marked'; import call, { extra } from 'callable';
                        import { method } from 'instance';
                        import { count, bump } from 'counter'; import nothing from 'nothing';
                        import { deep } from './barrel.js';
                        import optional from 'optional';
                        bump();
                        window.result = [marked, call(), extra, method(), count, nothing, deep, optional];
                        """);
        trial.open(project, delivery).sees("['default', 'called', 1, 'inherited', 1, null, 'deep', 'undefined']");
    }

    @BothDeliveries
    void whatAPackageImportsFromAnExcludedOneIsLeftToPluginsAndToTheBrowser(PackMode pack) {
        var project = trial.project()
                .install("user", """
                        const stream = require('stream'), plain = require('plain');
                        module.exports = [stream(), plain.hasOwnProperty('word'), require('events').word,
                          require('os'), require('host').word, require('swapped').word, require('nested').word,
                          () => import('absent')];
                        """)
                .install("stream-for-browsers", "export default () => 'called';")
                .link("node_modules/stream", "stream-for-browsers")
                .install("plain", "export const word = 'plain'; export default 1;")
                .install("events", "export const word = 'bundled'; export default 1;")
                .install("swapped", "export const word = 'installed';")
                .install("nested", "export const word = 'top';")
                .install("user/node_modules/nested", "export const word = 'nested';")
                .writeAll("""
                        --- vite.config.js
                        const code = {
                          os: "export default 'polyfill';",
                          host: "export const word = 'supplied';",
                          swapped: "export const word = 'swapped';",
                        };
                        export default {
                          optimizeDeps: { exclude: ['stream', 'plain', 'nested', 'absent', ...Object.keys(code)] },
                          plugins: [{
                            name: 'externals',
                            enforce: 'pre',
                            resolveId: (id) => (id in code ? `\\0${id}` : null),
                            load: (id) => code[id.slice(1)],
                          }],
                        };
                        --- main.js
                        import user from 'user';
                        window.result = await user.pop()().catch(() => user);
                        """);
        trial.open(project, pack).sees("['called', true, 'bundled', 'polyfill', 'supplied', 'swapped', 'nested']");
    }

    @EveryDelivery
    void aPackageMayShipStylesImagesAndWorkers(Delivery delivery) {
        var project = trial.project()
                .install("kit", "export * from './parts/index.js';")
                .write("node_modules/kit/parts/index.js", """
                        import './kit.css'; export { default as imported } from './a.svg';
                        export const url = new URL('./a.svg', import.meta.url);
                        export const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
                        export const answer = new Promise((done) => { worker.onmessage = (event) => done(event.data);
                        });
                        """)
                .write("node_modules/kit/parts/kit.css", "#root { color: red; }")
                .write("node_modules/kit/parts/a.svg", "image")
                .write("node_modules/kit/parts/worker.js", "postMessage('worked');")
                .write("main.js", """
                        import { imported, url, answer } from 'kit';
                        const read = async (url) => (await fetch(url)).text();
                        window.result = [await read(imported), await read(url), await answer,
                          getComputedStyle(root).color];
                        """);
        trial.open(project, delivery).sees("['image', 'image', 'worked', 'rgb(255, 0, 0)']");
    }

    @BothDeliveries
    void aLazyRouteSharesAPackagesInnerFilesWithoutAReload(PackMode pack) {
        var project = withSharedState()
                .write("route.ts", "import 'store/second.js'; import type { Gone } from 'types-only';")
                .write(
                        "main.js",
                        "import { list } from 'store'; window.result = () => list;"
                                + "window.go = () => import('./route');");
        Tab tab = trial.open(project, pack).sees("['first']");
        tab.seesHot(() -> tab.run("go()"), "['first', 'second']");
    }

    @BothDeliveries
    void amongManyPackagesALazyRoutesOwnAreBundledWhenItOpens(PackMode pack) {
        var project = withManyPackages("import 'declared'; import 'chart'; import 'undeclared';")
                .install("declared", "require('./push.js');")
                .write("node_modules/declared/package.json", "{ \"dependencies\": { \"store\": \"1\" } }")
                .write("node_modules/declared/push.js", "require('store/second.js');")
                .install("undeclared", "require('store').list.push('undeclared');")
                .install("chart", "window.charted = true;");
        Tab tab = trial.open(project, pack).sees("['first']");
        int before = trial.server().stats().getInteger("compiled");
        tab.seesHot(() -> tab.run("go()"), "['first', 'second', 'undeclared']");
        assertThat(trial.server().stats().getInteger("compiled") - before)
                .as("the route and the bundle of its own package")
                .isEqualTo(2);
    }

    @Test
    void groupsThatShareAFileAfterAllAreBundledTogether() {
        var project = withManyPackages("import 'hidden';")
                .install("hidden", "require('./push.js');")
                .write("node_modules/hidden/push.js", "require('store/second.js');");
        Tab tab = trial.open(project, PackMode.NEVER).sees("['first']").run("void go()");
        trial.server().awaitLog("the packages changed");
        Tab again = trial.open(trial.server().url()).sees("['first']");
        again.seesHot(() -> again.run("go()"), "['first', 'second']");
        tab.close();
    }

    private TinyProject withManyPackages(String route) {
        var project = withSharedState().write("route.js", route);
        var main = new StringBuilder("import { list } from 'store'; window.result = () => list;");
        for (int i = 0; i < 12; i++) {
            project.install("small" + i, "window.small = " + i + ";");
            main.append("import 'small").append(i).append("';");
        }
        return project.write("main.js", main + "window.go = () => import('./route');");
    }

    @BothDeliveries
    void aPackageAddedByAnEditNeverExistsTwice(PackMode pack) {
        String main = "import { list } from 'store'; window.result = () => list; import.meta.hot.accept();";
        var project = withSharedState()
                .install("widget", "require('store').list.push('widget');")
                .write("main.js", main);
        trial.open(project, pack)
                .sees("['first']")
                .seesHot(() -> project.write("main.js", main + "import 'widget';"), "['first', 'widget']");
        project.write("main.js", main + "import 'store/second.js';");
        trial.open(trial.server().url()).sees("['first', 'second']");
    }

    @BothDeliveries
    void aPackageThatIsInstalledOrPatchedWhileTheServerRuns(PackMode pack) {
        var project = trial.project().write("main.js", "import version from 'tool'; window.result = version;");
        Tab tab = trial.open(project, pack);
        trial.server().awaitLog("main.js:1:21", "tool");
        project.install("tool", "module.exports = 1;");
        tab.sees("1");
        project.write("node_modules/tool/index.js", "module.exports = = 2;");
        trial.server().awaitLog("node_modules/tool/index.js:1:18", "cannot bundle");
        project.write("node_modules/tool/index.js", "module.exports = 3;");
        tab.sees("3");
    }

    @BothDeliveries
    void removingTheImportOfABrokenPackageMendsThePage(PackMode pack) {
        String main = "import tool from 'tool'; window.result = tool + %d;";
        var project = trial.project()
                .install("tool", "module.exports = 1;")
                .install("broken", "export = ;")
                .write("main.js", main.formatted(0));
        Tab tab = trial.open(project, pack).sees("1");
        project.write("main.js", "import 'broken';" + main.formatted(0));
        trial.server().awaitLog("cannot bundle");
        project.write("main.js", main.formatted(1));
        tab.sees("2");
    }

    private TinyProject withSharedState() {
        return trial.project()
                .install("store", "import { list } from './state.js'; list.push('first'); export { list };")
                .write("node_modules/store/state.js", "export const list = [];")
                .write("node_modules/store/second.js", "import { list } from './state.js'; list.push('second');");
    }
}
