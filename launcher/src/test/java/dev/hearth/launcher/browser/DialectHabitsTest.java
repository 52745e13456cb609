package dev.hearth.launcher.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.launcher.trial.BothDeliveries;
import dev.hearth.launcher.trial.BuiltProject;
import dev.hearth.launcher.trial.RunningHearth;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.EngineChoice;
import dev.hearth.protocol.settings.PackMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What projects count on from Reboost, WMR and Web Dev Server, beyond those tools' hooks. */
class DialectHabitsTest {
    @RegisterExtension
    final Trial trial = new Trial();

    @BothDeliveries
    void wmrNeedsNoConfigAndGivesPagesOnlyTheVariablesThatTheyName(PackMode pack) {
        var project = trial.project()
                .write("site/index.html", TinyProject.page("/main.js"))
                .writeAll("""
                --- package.json
                { "scripts": { "dev": "wmr --public site" } }
                --- .env
                TOWN=Ely
                PASSWORD=unspoken
                --- site/sizes.json
                [7]
                --- site/shelf/index.ts
                export const count = 1;
                window.count ??= count;
                if (module.hot) module.hot.accept(({ module }) => { window.count = module.count; });
                --- site/main.js
                import sizes from 'json:./sizes.json'; import './shelf.js'; window.view = () => <b />;
                window.result = () => [sizes[0], window.count, process.env.TOWN, Object.keys(process.env)];
                """);
        Tab tab = trial.open(project, pack).sees("[7, 1, 'Ely', ['NODE_ENV']]");
        project.write("site/shelf/index.ts", "export const count = 2; window.count ??= 'reloaded';");
        tab.sees("[7, 2, 'Ely', ['NODE_ENV']]");
        assertThat(trial.server().get("/main.js").body()).contains("Ely").doesNotContain("unspoken");
        project.write(".env", "TOWN=Rye");
        tab.sees("[7, 'reloaded', 'Rye', ['NODE_ENV']]");
    }

    @Test
    void reboostHasItsOwnHotAndSheetsAndReloadsItsContent() {
        var project = trial.project()
                .write("www/index.html", TinyProject.page("./out.js"))
                .writeAll("""
                --- reboost.js
                const { start, builtInPlugins: { CSSPlugin } } = require('reboost');
                start({ entries: [['./app.js', './www/out.js']], contentServer: { root: './www' }, plugins: [
                  CSSPlugin({ import: false }),
                  { start(config, app, router) { router.get('/say/:w', (ctx) => { ctx.body = ctx.params.w; }); } },
                ] });
                --- www/far.css
                #root { top: 3px }
                --- look.css
                @import "far.css";
                #root { left: 1px }
                --- app.js
                import look from './look.css';
                const runs = import.meta.hot.data?.runs ?? 1;
                import.meta.hot.dispose((data) => { data.runs = runs + 1; });
                import.meta.hot.self.accept();
                const said = await (await fetch('/say/hey')).text();
                window.result = () => [runs, said, /left: (\\w+)/.exec(look)[1], getComputedStyle(root).top];
                """);
        RunningHearth server = trial.serve(Trial.invocation(project, PackMode.NEVER, EngineChoice.NODE, 0));
        Tab tab = trial.open("http://127.0.0.1:" + server.port()).sees("[1, 'hey', '1px', '3px']");
        project.write("look.css", "@import 'far.css'; #root { left: 2px }");
        tab.sees("[1, 'hey', '2px', '3px']");
        project.write("app.js", "window.result = import.meta.hot.data?.runs ?? 'first';");
        tab.sees("2");
        project.write("www/far.css", "#root { top: 4px }");
        tab.sees("'first'");
    }

    @Test
    void webDevServerTakesItsScriptsFlagsAndAnswersOverItsSocket() {
        var project = trial.project()
                .write("demo/index.html", TinyProject.page("/main.js"))
                .writeAll("""
                --- package.json
                { "scripts": { "start": "concurrently 'tsc -w' 'wds -r demo --config=demo.mjs'" } }
                --- demo.mjs
                export default { plugins: [{ name: 'doubler', serverStart({ webSockets }) {
                  webSockets.on('message', ({ webSocket, data: { id, n } }) =>
                    webSocket.send(JSON.stringify({ type: 'message-response', id, response: n * 2 })));
                } }] };
                --- demo/main.js
                import { sendMessageWaitForResponse } from '/__web-dev-server__web-socket.js';
                window.result = await sendMessageWaitForResponse({ type: 'double', n: 21 });
                """);
        trial.open(project, PackMode.NEVER).sees("42");
    }

    @Test
    void wmrsOwnUrlsGiveFilesPackagesAndCommonJs() {
        var project = trial.project()
                .install("kit", "export default 'kit';")
                .write("public/index.html", TinyProject.page("/main.js"))
                .writeAll("""
                --- wmr.config.mjs
                export default { middleware: [(req, res, next) => next()], plugins: [{ name: 'emits', transform(code) {
                  if (!code.includes('EMITTED')) return null;
                  const files = [{ type: 'chunk', id: 'public/old.cjs' },
                    { type: 'asset', fileName: 'sw.js', source: 'made' }];
                  const urls = files.map((file) => 'import.meta.ROLLUP_FILE_URL_' + this.emitFile(file));
                  return code.replace('EMITTED', urls.join());
                } }] };
                --- public/typed.ts
                let a: number;
                --- public/old.cjs
                exports.n = 1;
                --- public/lost.js
                import 'absent';
                --- public/main.js
                import url from 'url:./typed.ts'; import kit from 'kit@2';
                const load = Function('url', 'return import(url)');
                window.result = [(await (await fetch(url)).text()).trim(), kit, (await load('/@npm/kit')).default,
                  Object.keys(await load('/old.cjs')), EMITTED];
                """);
        trial.open(project, PackMode.NEVER)
                .sees("['let a: number;', 'kit', 'kit', ['default', 'n'], '/old.cjs', '/sw.js']");
        assertThat(trial.server().get("/sw.js").body()).isEqualTo("made");
        trial.server().get("/lost.js");
        trial.server().awaitLog("WMR downloads a missing package by itself", "npm install");
    }

    @Test
    void aBuildOfAWmrProjectHasEveryPageAndWhatPagesMayFetch() {
        var project = trial.project()
                .write("public/index.html", TinyProject.page("/main.js"))
                .writeAll("""
                --- wmr.config.mjs
                export default {};
                --- public/main.js
                window.result = process.env.NODE_ENV;
                --- public/robots.txt
                --- public/unused.ts
                --- public/site.pem
                """);
        assertThat(BuiltProject.of(project).names("(?!assets/).*")).containsExactly("index.html", "robots.txt");
        project.write("public/help/faq.html", "<p>Ask")
                .write("public/a.json", "1")
                .delete("public/robots.txt");
        assertThat(BuiltProject.of(project).names("(?!assets/).*"))
                .containsExactly("a.json", "help/faq.html", "index.html");
    }

    @Test
    void debuggingTellsWhereEachModuleCameFrom() {
        var project = trial.project().writeAll("""
                --- hearth.config.json
                { "debug": true, "logLevel": "silent" }
                --- a.ts
                import './b';
                --- b.ts
                export {};
                """);
        RunningHearth server = trial.serve(project, PackMode.NEVER);
        server.get("/a.ts");
        server.awaitLog("a.ts: compiled in", "script (ran, ", "a.ts: \"./b\" → b.ts", "GET /a.ts → ", "a.ts: 200 in ");
        server.close();
        project.write(
                "hearth.config.json",
                "{ \"debug\": true, \"base\": \"/other/\", \"resolve\": { \"mainFields\": [] } }");
        server = trial.serve(project, PackMode.NEVER);
        server.get("/other/a.ts");
        server.awaitLog("script (disk cache, ");
    }

    @Test
    void renderBuiltUrlDecidesHowFilesNameEachOther() {
        var project = trial.project()
                .write("index.html", TinyProject.page("/main.js"))
                .writeAll("""
                --- vite.config.js
                export default { build: { assetsInlineLimit: 0 }, experimental: {
                  renderBuiltUrl: (name, { hostType }) => hostType === 'js'
                  ? { runtime: `window.cdn + ${JSON.stringify(name)}` } : '/files/' + name } };
                --- dot.png
                --- main.js
                import dot from './dot.png'; window.result = dot;
                """);
        BuiltProject built = BuiltProject.of(project);
        assertThat(built.text("index.html")).contains("/files/assets/index-");
        assertThat(built.text("assets/index-.*js")).containsPattern("window.cdn\\+.assets/dot-");
    }

    @Test
    void aGateThatIsNotStrictStillKeepsSecrets() {
        var project = trial.project().write("hearth.config.json", "{ \"server\": { \"fs\": { \"strict\": false } } }");
        var neighbour = trial.project("neighbour").write("a.txt", "open").write(".env", "KEY=1");
        RunningHearth server = trial.serve(Trial.invocation(project, PackMode.NEVER, EngineChoice.NODE, 0));
        assertThat(server.get("/@fs" + neighbour.root() + "/a.txt").body()).contains("open");
        assertThat(server.get("/@fs" + neighbour.root() + "/.env").status()).isEqualTo(403);
    }
}
