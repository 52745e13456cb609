package dev.hearth.launcher.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.launcher.trial.BothDeliveries;
import dev.hearth.launcher.trial.BuiltProject;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.PackMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What published plugins rely on beyond Vite's documented hooks. */
class ViteInternalsTest {
    @RegisterExtension
    final Trial trial = new Trial();

    @BothDeliveries
    void pluginsAnswerUrlsAndSocketsAndChangeTheResolvedConfig(PackMode pack) {
        TinyProject project = trial.project().writeAll("""
            --- ../private.svg
            secret
            --- vite.config.js
            import { createHash } from 'node:crypto';
            import fs from 'node:fs';
            import { preprocessCSS } from 'vite';
            export default { plugins: [{
              name: 'all',
              configResolved(config) {
                config.define.LATE = '"defined"';
                config.env.VITE_LATE = 'set';
                config.server.headers['x-late'] = 'header';
              },
              resolveId: (id) => ({ 'virtual:lazy': '\\0lazy', 'virtual:sent': id, 'virtual:css': '\\0css' })[id],
              async load(id) {
                if (id === '\\0lazy') return 'export default "lazy"';
                if (id === 'virtual:sent') return 'export default "loaded"';
                if (id === '/classic.js') return 'window.classic = "classic"';
                if (id.includes('private.svg')) return `export default \\`${fs.readFileSync('../private.svg')}\\``;
                if (id !== '\\0css') return;
                return `export default ${JSON.stringify((await preprocessCSS('a { top: 1px + 2 }', 'a.scss')).code)}`;
              },
              configureServer({ middlewares, httpServer }) {
                middlewares.use((req, res, next) => {
                  if (req.url === '/@id/virtual:sent') {
                    return res.setHeader('content-type', 'text/javascript').end('export default "sent"');
                  }
                  const end = res.end.bind(res);
                  if (req.url === '/note.txt') res.end = (body) => end(String(body).trim().toUpperCase());
                  next();
                });
                process.on('exit', () => fs.writeFileSync('cleaned', ''));
                httpServer.on('upgrade', ({ headers }, socket) => {
                  const key = `${headers['sec-websocket-key']}258EAFA5-E914-47DA-95CA-C5AB0DC85B11`;
                  socket.write('HTTP/1.1 101 Switching\\r\\nUpgrade: websocket\\r\\nConnection: Upgrade\\r\\n');
                  socket.write(`Sec-WebSocket-Accept: ${createHash('sha1').update(key).digest('base64')}\\r\\n\\r\\n`);
                  socket.write(Buffer.from([0x81, 2, ...Buffer.from('hi')]));
                });
              },
            }] };
            --- public/note.txt
            quiet
            --- main.js
            import css from 'virtual:css';
            import sent from 'virtual:sent';
            const name = 'lazy';
            const lazy = await import(/* @vite-ignore */ `${location.origin}/@id/virtual:${name}`);
            const note = await fetch('/note.txt');
            const text = await note.text();
            const socket = new WebSocket(`ws://${location.host}/own`);
                const { data } = await new Promise((heard) => { socket.onmessage = heard; });
            document.head.append(Object.assign(document.createElement('script'), { src: '/classic.js' }));
            window.result = () => [LATE, import.meta.env.VITE_LATE, note.headers.get('x-late'), lazy.default,
              window.classic, sent, text, data, css.includes('3px')];
            """);
        trial.open(project, pack).sees("['defined', 'set', 'header', 'lazy', 'classic', 'sent', 'QUIET', 'hi', true]");

        String file = project.root().resolveSibling("private.svg").toString();
        for (String url : new String[] {file + "?import", "/@id/__x00__any:" + file, "/@id/..%2Fprivate.svg"}) {
            assertThat(trial.server().get(url).body()).as(url).doesNotContain("secret");
        }
        trial.server().close();
        assertThat(project.root().resolve("cleaned")).exists();
    }

    @BothDeliveries
    void unoCssUpdatesAPageThatIsStillLoadingWithNoReloadOrWarning(PackMode pack) {
        TinyProject project = trial.project().writeAll("""
            --- vite.config.js
            import { presetWind3 } from 'unocss';
            import uno from 'unocss/vite';
            let resolve;
            const promise = new Promise((given) => { resolve = given; });
            export default { plugins: [uno({ presets: [presetWind3()] }), {
              name: 'vite-plugin-inspect',
              configResolved({ plugins }) {
                const global = plugins.find(({ name }) => name === 'unocss:global');
                const { load } = global;
                global.load = function (...all) { return (load.handler ?? load).apply(this, all); };
              },
              configureServer({ middlewares }) {
                middlewares.use('/slow.png', (req, res) => promise.then(() => res.end()));
                middlewares.use('/finish', (req, res) => resolve(res.end()));
              },
            }] };
            --- index.html
            <script>
              sessionStorage.loads = Number(sessionStorage.loads ?? 0) + 1;
              window.warnings = [];
              console.warn = (...words) => warnings.push(words.join(' '));
            </script>
            <p id="late"></p><img src="/slow.png"><script type="module" src="/main.js"></script>
            --- main.js
            import 'virtual:uno.css';
            const name = 'late.jsx';
            import(/* @vite-ignore */ `${location.origin}/${name}`);
            setInterval(() => getComputedStyle(late).width === '13px' && fetch('/finish'), 50);
            window.result = () => [getComputedStyle(late).width, sessionStorage.loads, warnings];
            --- late.jsx
            late.className = 'w-13px';
            """);
        trial.open(project, pack).sees("['13px', '1', []]");
        assertThat(trial.server().stats().getJsonArray("grades").encode())
                .as("a wrapper that only looks on leaves the profile")
                .contains("\"unocss:global\",\"grade\":\"known\"");
    }

    @Test
    void aVirtualModulePassesAnUpdateOnOnlyIfItHasChanged() {
        TinyProject project = trial.project().writeAll("""
            --- vite.config.js
            let routes = 'one';
            export default { plugins: [{
              name: 'routes',
              resolveId: (id) => (id === 'virtual:routes' ? '\\0routes' : null),
              load: (id) => id === '\\0routes' ? `export default '${routes}';
                import.meta.hot.accept(() => {
                  import.meta.hot.invalidate();
                  import.meta.hot.send('refused');
                });
                import.meta.hot.on('heard', () => { window.heard = true; });` : null,
              configureServer(server) {
                server.ws.on('refused', () => server.ws.send('heard'));
                server.middlewares.use('/set', (req, res) => {
                  routes = req.url.slice(1);
                  server.reloadModule(server.moduleGraph.getModuleById('\\0routes'));
                  res.end();
                });
              },
            }] };
            --- main.js
            import routes from 'virtual:routes';
            window.result = () => [routes, window.heard ?? false];
            """);
        Tab tab = trial.open(project, PackMode.NEVER).sees("['one', false]");
        tab.seesHot(() -> trial.server().get("/set/one"), "['one', true]");
        trial.server().get("/set/two");
        tab.sees("['two', false]");
    }

    @Test
    void aBuildsPluginsCallAndWrapVitesOwn() {
        var built = BuiltProject.of(trial.project().writeAll("""
            --- vite.config.js
            import { writeFileSync } from 'node:fs';
            const wider = { postcssPlugin: 'wider', Declaration: { width: (d) => { d.value = '9px'; } } };
            let named, parsed, allParsed = new Promise((resolve) => { parsed = resolve; });
            export default {
              css: { postcss: { plugins: [wider] } },
              plugins: [{
                name: 'styles',
                configResolved(config) {
                  named = (name) => config.plugins.find((plugin) => plugin.name === name);
                  named('vite:build-import-analysis').generateBundle = function (_, bundle) {
                    const { modules } = Object.values(bundle).find(({ isEntry }) => isEntry);
                    const source = Object.values(modules).map(({ code }) => code).join('');
                    this.emitFile({ type: 'asset', fileName: 'modules.txt', source });
                  };
                  if (!('handler' in named('vite:json').transform)) named('vite:json').transform = () => {};
                },
                resolveId: (id) => (id === 'virtual:last' ? '\\0last' : null),
                load: (id) => (id === '\\0last' ? allParsed.then(() => 'window.last = "waited"') : null),
                transform(code, id) {
                  if (!id.endsWith('near.js')) return;
                  writeFileSync('written.js', 'window.written = "just now";');
                  return `${code}import './written.js';`;
                },
                moduleParsed: ({ id }) => id.endsWith('deep.js') && parsed(),
                async renderChunk(_, { modules }) {
                  const id = Object.keys(modules).find((name) => name.endsWith('.css'));
                  const { code } = await named('vite:css').transform('b { width: 1px; background: url(./a.png) }', id);
                  await named('vite:css-post').transform(code, id);
                  await named('vite:css-post').transform('u { left: 7px }', '/made-up.css');
                  modules['/made-up.css'] = { code: null };
                },
              }],
              build: { assetsInlineLimit: 0 },
            };
            --- main.js
            import 'virtual:last';
            import './first.css';
            import './near.js';
            --- near.js
            import './deep.js';
            --- deep.js
            window.deep = 'deep';
            --- first.css
            i { top: 0 }
            --- a.png
            image
            """));
        assertThat(built.text(".*\\.css"))
                .contains("width:9px", "left:7px", built.name(".*\\.png"))
                .doesNotContain("top");
        assertThat(built.text("modules.txt")).contains("window.deep = \"deep\"", "waited", "just now");
        assertThat(built.log()).contains("the plugin styles makes to the transform hook of vite:json");
    }

    @Test
    void whatHearthLacksComesFromTheProjectsOwnVite() {
        TinyProject project =
                trial.project().write("main.js", "window.result = MADE;").write("vite.config.js", """
                    import { build } from 'vite';
                    export default { define: { MADE: JSON.stringify(await build('worker')) } };
                    """);
        assertThat(BuiltProject.attempt(project).log())
                .contains("Vite's build needs the package vite", "npm install -D vite");

        project.install("vite", "exports.build = (name) => `built ${name}`;");
        assertThat(BuiltProject.of(project).text(".*\\.js")).contains("built worker");
    }
}
