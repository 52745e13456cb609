package dev.hearth.launcher.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.launcher.trial.BuiltProject;
import dev.hearth.launcher.trial.RunningHearth;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.PackMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Web Dev Server's published plugins, its server object, and a build of its project. */
class WebDevServerTest {
    @RegisterExtension
    final Trial trial = new Trial();

    @Test
    void itsPluginsGiveOnePageInDevelopmentAndInABuild() {
        var project = trial.project()
                .write("site/index.html", TinyProject.page("./main.js"))
                .install("@wrapped/it", "")
                .writeAll("""
                --- web-dev-server.config.mjs
                import commonjs from '@rollup/plugin-commonjs';
                import { hmrPlugin } from '@web/dev-server-hmr';
                import { fromRollup } from '@web/dev-server-rollup';
                export default { rootDir: 'site', nodeResolve: true, mimeTypes: { '**/*.note': 'js' }, plugins: [
                  hmrPlugin(),
                  fromRollup(commonjs)({ include: '**/node_modules/**' }),
                  { name: 'notes',
                    serve: ({ path }) => path === '/made.js' ? 'export { default } from "./a.note";' : undefined,
                    transform: ({ path, body }) => path.endsWith('.note') ? `export default "${body.trim()}"` : null },
                ] };
                --- node_modules/@wrapped/it/package.json
                { "name": "@wrapped/it", "main": "index.js" }
                --- node_modules/@wrapped/it/index.js
                module.exports = require('./inner');
                --- node_modules/@wrapped/it/inner.js
                Object.assign(exports, { size: 4 });
                --- site/a.note
                noted
                --- site/count.js
                window.count = 1;
                if (import.meta.hot) import.meta.hot.accept();
                --- site/main.js
                import { size } from '@wrapped/it'; import note from '/made.js'; import './count.js';
                window.result = () => [size, note, window.count];
                """);
        Tab tab = trial.open(project, PackMode.NEVER).sees("[4, 'noted', 1]");
        tab.seesHot(() -> project.edit("site/count.js", "1", "2"), "[4, 'noted', 2]");
        trial.server().close();
        BuiltProject.of(project).open(trial).sees("[4, 'noted', 2]");
    }

    @Test
    void serverStartGetsAListeningServerOfNodesAndCodeIsLoweredForTheBrowser() {
        var project = trial.project().install("icons", "").writeAll("""
                --- web-dev-server.config.mjs
                import http from 'node:http';
                export default { esbuildTarget: 'auto', nodeResolve: true, plugins: [{ name: 'front',
                  serverStart({ server, config }) {
                    const facts = [server instanceof http.Server, server.address().port, config.port].join();
                    const [app] = server.listeners('request');
                    server.removeAllListeners('request');
                    server.on('request', (req, res) => req.url === '/facts' ? res.end(facts) : app(req, res));
                  } }] };
                --- a.js
                export const icon = (name) => import(`icons/${name?.id}.js`);
                """);
        RunningHearth server = trial.serve(project, PackMode.NEVER);
        assertThat(server.get("/facts").body()).isEqualTo("true," + server.port() + "," + server.port());
        assertThat(server.get("/a.js", "User-Agent: Chrome/140.0").body())
                .contains("import(`./node_modules/icons/${name?.id}.js`)");
        assertThat(server.get("/a.js", "User-Agent: Chrome/70.0").body()).contains("name == null");
    }
}
