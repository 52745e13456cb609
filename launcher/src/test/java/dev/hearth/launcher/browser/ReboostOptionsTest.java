package dev.hearth.launcher.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.launcher.trial.BuiltProject;
import dev.hearth.launcher.trial.RunningHearth;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.EngineChoice;
import dev.hearth.protocol.settings.PackMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The options of Reboost and of its built-in plugins, in development and in a build. */
class ReboostOptionsTest {
    @RegisterExtension
    final Trial trial = new Trial();

    @Test
    void pluginsAndResolveOptionsGiveOnePageInDevelopmentAndInABuild() {
        var project = trial.project()
                .write("www/index.html", TinyProject.page("./js/out.js"))
                .install("two-faced", "export default 'index';")
                .writeAll("""
                --- reboost.js
                const { start, builtInPlugins: { CSSPlugin, UsePlugin, esbuildPlugin } } = require('reboost');
                start({
                  entries: [['./app.js', './www/js/out.js', 'shop']],
                  contentServer: { root: './www', basePath: '/mall' },
                  resolve: { aliasFields: ['kiosk'], alias: { gone: false, either: ['./none', './old'] } },
                  commonJSInterop: { include: /.*/, exclude: /plain/ },
                  plugins: [
                    CSSPlugin({ url: (url) => url !== 'far.png', modules: { test: /scoped/, exportGlobals: true } }),
                    UsePlugin({ include: './flag.js', use: esbuildPlugin({ define: { FLAG: '"set"' } }) }),
                    { transform({ ast }, { traverse }) {
                      traverse(ast, { StringLiteral({ node }) { if (node.value === 'soft') node.value = 'hard'; } });
                    } },
                  ],
                });
                --- node_modules/two-faced/package.json
                { "name": "two-faced", "type": "module", "main": "index.js", "kiosk": { "./index.js": "./kiosk.js" } }
                --- node_modules/two-faced/kiosk.js
                export default 'kiosk';
                --- old.js
                module.exports = 'old';
                --- plain.js
                window.load = () => require('electron');
                --- flag.js
                export default FLAG;
                --- scoped.css
                .box { top: 2px; background: url(far.png) }
                :global(.wide) { left: 0 }
                --- app.js
                import face from 'two-faced'; import 'gone'; import old from 'either'; import './plain.js';
                import flag from './flag.js'; import names from './scoped.css';
                export const open = true;
                window.require = (name) => name;
                root.className = names.box;
                window.result = () => [window.shop?.open, face, old, load(), flag, typeof FLAG, 'soft', names.wide,
                  getComputedStyle(root).top, /url\\("?far.png/.test(names)];
                """);
        String expected = "[true, 'kiosk', 'old', 'electron', 'set', 'undefined', 'hard', 'wide', '2px', true]";
        RunningHearth server = trial.serve(Trial.invocation(project, PackMode.NEVER, EngineChoice.NODE, 0));
        trial.open("http://127.0.0.1:" + server.port() + "/mall/").sees(expected);
        assertThat(server.log()).doesNotContain("warning");
        server.close();

        BuiltProject built = BuiltProject.of(project);
        assertThat(built.files()).containsKeys("index.html", "js/out.js");
        built.open(trial).sees(expected);
    }

    @Test
    void aPluginsHotIsReboostsAndTheFileOptionsChooseFiles() {
        var project = trial.project()
                .write("www/index.html", TinyProject.page("./out.js"))
                .writeAll("""
                --- package.json
                { "scripts": { "dev": "node tools/serve" } }
                --- tools/serve.js
                const { start, builtInPlugins: { esbuildPlugin } } = require('reboost');
                const renew = ';if (!import.meta.hot.data) import.meta.hot.self.accept((next) => { n = next.n; });';
                start({
                  entries: [['./app.js', './www/out.js']],
                  contentServer: { root: './www' },
                  includeDefaultPlugins: false,
                  sourceMaps: { exclude: (file) => file.endsWith('still.js') },
                  watchOptions: { include: '**/*.{ts,html}' },
                  log: { responseTime: true, watchList: true },
                  plugins: [esbuildPlugin(),
                    { transformJSContent: ({ code }, file) => file.endsWith('.ts') ? { code: code + renew } : null }],
                });
                --- count.ts
                export let n: number = 1;
                --- still.js
                export default 'before';
                --- look.css
                --- app.js
                import { n } from './count.ts'; import still from './still.js';
                window.result = () => [n, still];
                """);
        RunningHearth server = trial.serve(Trial.invocation(project, PackMode.NEVER, EngineChoice.NODE, 0));
        Tab tab = trial.open("http://127.0.0.1:" + server.port()).sees("[1, 'before']");
        assertThat(server.get("/@reboost/count.ts").body()).contains("sourceMappingURL");
        assertThat(server.get("/@reboost/still.js").body()).contains("before").doesNotContain("sourceMappingURL");
        server.awaitLog("Watching count.ts", "Response time of app.js");
        project.write("still.js", "export default 'after';");
        tab.seesHot(() -> project.edit("count.ts", "1", "2"), "[2, 'before']");
        tab.seesHot(() -> project.edit("count.ts", "2", "3"), "[3, 'before']");
        tab.page().reload();
        tab.sees("[3, 'after']");
        assertThat(server.get("/@reboost/look.css?import").body()).contains("add CSSPlugin() to plugins");
    }
}
