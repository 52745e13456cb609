package dev.hearth.launcher.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.launcher.trial.BothDeliveries;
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
                import sizes from 'json:./sizes.json'; import './shelf.js';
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
    void aGateThatIsNotStrictStillKeepsSecrets() {
        var project = trial.project().write("hearth.config.json", "{ \"server\": { \"fs\": { \"strict\": false } } }");
        var neighbour = trial.project("neighbour").write("a.txt", "open").write(".env", "KEY=1");
        RunningHearth server = trial.serve(Trial.invocation(project, PackMode.NEVER, EngineChoice.NODE, 0));
        assertThat(server.get("/@fs" + neighbour.root() + "/a.txt").body()).contains("open");
        assertThat(server.get("/@fs" + neighbour.root() + "/.env").status()).isEqualTo(403);
    }
}
