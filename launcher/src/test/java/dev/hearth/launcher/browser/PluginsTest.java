package dev.hearth.launcher.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.launcher.trial.BothDeliveries;
import dev.hearth.launcher.trial.RunningHearth;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.EngineChoice;
import dev.hearth.protocol.settings.PackMode;
import dev.hearth.protocol.sourcemap.SourceMap;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PluginsTest {
    @RegisterExtension
    final Trial trial = new Trial();

    @BothDeliveries
    void hooksRunInVitesOrderAroundTheBuiltInSteps(PackMode pack) {
        var project = trial.project().writeAll("""
                --- vite.config.js
                const mark = (name, more, order) => ({ name, ...more, transform: { order, filter: { code: 'END' },
                  handler: (code) => code.replace('END', `${name}${code.includes(': string') ? '(ts)' : ''} END`) } });
                export default { plugins: [
                  mark('post', { enforce: 'post' }), [mark('normal'), false], mark('first', {}, 'pre'),
                  mark('build', { apply: 'build' }), Promise.resolve(mark('pre', { enforce: 'pre' })),
                  { name: 'virtual',
                    async resolveId(id, importer) {
                      if (id === 'virtual:word') return '\\0word';
                      if (id.startsWith('find:')) return this.resolve(`./${id.slice(5)}`, importer);
                    },
                    load(id) {
                      if (id !== '\\0word') return null;
                      const asset = this.emitFile({ type: 'asset', name: 'a.txt', source: this.parse('1').type });
                      return `export default await (await fetch(import.meta.ROLLUP_FILE_URL_${asset})).text();`;
                    } },
                ] };
                --- main.ts
                import word from 'virtual:word';
                import found from 'find:found';
                const marks: string = 'END';
                window.result = [marks, word, found];
                --- found.js
                export default 'found';
                """);
        trial.open(project, pack).sees("['first(ts) pre(ts) normal post END', 'Program', 'found']");
    }

    @ParameterizedTest
    @EnumSource(names = {"NODE", "GRAAL"})
    void middlewareStreamsRewritesAndComesBeforeOrAfterTheFiles(EngineChoice engine) {
        var project = trial.project().writeAll("""
                --- vite.config.js
                export default { plugins: [{ name: 'a', configureServer({ middlewares, httpServer }) {
                  let stream, closed = 0;
                  middlewares.use((req, res, next) => {
                    res.setHeader('x-port', httpServer.address().port);
                    if (req.url === '/old.txt') req.url = '/new.txt';
                    next();
                  });
                  middlewares.use('/events', (req, res) => {
                    stream = res.writeHead(200, { 'content-type': 'text/event-stream' });
                    res.write('data: first\\n\\n');
                    req.on('close', () => closed++);
                  });
                  middlewares.use('/push', (req, res) => res.end(String(stream.write('data: second\\n\\n') && closed)));
                  middlewares.use('/closed', (req, res) => res.end(String(closed)));
                  middlewares.use('/echo', (req, res) => req.pipe(res));
                  middlewares.use('/throws', () => { throw new Error('no'); });
                  return () => middlewares.use((req, res,
                    next) => (req.url.endsWith('.txt') ? res.end('late') : next()));
                } }] };
                --- new.txt
                new
                --- main.js
                const text = async (url, init) => (await (await fetch(url, init)).text()).trim();
                const events = new EventSource('/events');
                const next = () => new Promise((resolve) => { events.onmessage = ({ data }) => resolve(data); });
                const heard = [await next(), (await Promise.all([next(), text('/push')]))[0]];
                events.close();
                const body = 'é'.repeat(100_000);
                const fixed = [heard, await text('/old.txt'), await text('/none.txt'), (await fetch('/throws')).status,
                  await text('/echo', { method: 'POST', body }) === body,
                  (await fetch('/old.txt')).headers.get('x-port') === location.port];
                window.result = async () => [...fixed, await text('/closed')];
                """);
        trial.open(project, engine).sees("[['first', 'second'], 'new', 'late', 500, true, true, '1']");
    }

    @BothDeliveries
    void pluginsWatchFilesInvalidateModulesAndTalkToThePage(PackMode pack) {
        var project = trial.project().writeAll("""
                --- vite.config.js
                import fs from 'node:fs';
                let root;
                export default { plugins: [{ name: 'pages',
                  configResolved(config) { root = config.root; },
                  resolveId: (id) => (id === 'pages' || id === '/@hello' ? `\\0${id}` : null),
                  load: (id) => ({ '\\0pages': `export default '${fs.readdirSync(`${root}/pages`)}';`,
                    '\\0/@hello': 'window.hello = true;' })[id],
                  transformIndexHtml: () => [{ tag: 'script', attrs: { type: 'module', src: '/@hello' } }],
                  configureServer(server) {
                    server.ws.on('ask', (data, client) => client.send('note', `${data}!`));
                    server.watcher.on('add', () => server.reloadModule(server.moduleGraph.getModuleById('\\0pages')));
                  },
                  async handleHotUpdate({ file, modules, read, server }) {
                    if (!file.endsWith('note.js')) return;
                    server.ws.send('note', `${[...modules[0].importers][0].url} ${(await read()).length}`);
                    return [];
                  },
                }] };
                --- pages/a
                --- note.js
                export default 1;
                --- main.js
                import first from 'pages';
                import number from './note.js';
                let pages = first, note;
                import.meta.hot.accept('pages', (next) => { pages = next.default; });
                import.meta.hot.on('note', (text) => { note = text; });
                import.meta.hot.send('ask', 'hi');
                window.result = () => [window.hello, pages, note, number];
                """);
        trial.open(project, pack)
                .sees("[true, 'a', 'hi!', 1]")
                .seesHot(() -> project.write("pages/b", ""), "[true, 'a,b', 'hi!', 1]")
                .seesHot(() -> project.write("note.js", "export default 2;"), "[true, 'a,b', '/main.js 17', 1]")
                .open(trial.server().url())
                .sees("[true, 'a,b', 'hi!', 2]");
    }

    @Test
    void onlyWorkThatIsDeclaredCacheableOutlivesARestart() {
        var project = trial.project().writeAll("""
                --- vite.config.js
                import fs from 'node:fs';
                const stamp = (name, more) => ({ name, ...more, transform: { filter: { id: `**/${name}.js` },
                  handler(code) {
                    this.addWatchFile('watched.txt');
                    return code.replace('WORD', ['watched.txt', 'hidden.txt'].map((f) => fs.readFileSync(f)).join(''));
                  } } });
                export default { cache: { plugins: ['listed'] },
                  plugins: [stamp('plain'), stamp('keyed', { getCacheKey: () => '1' }), stamp('listed')] };
                --- main.js
                import plain from './plain.js'; import keyed from './keyed.js'; import listed from './listed.js';
                window.result = [plain, keyed, listed];
                """);
        List.of("plain", "keyed", "listed").forEach(name -> project.write(name + ".js", "export default 'WORD';"));
        trial.open(project.write("watched.txt", "a").write("hidden.txt", "1"), PackMode.NEVER)
                .sees("['a1', 'a1', 'a1']");
        trial.server().close();
        Tab tab = trial.open(project.write("hidden.txt", "2"), PackMode.NEVER).sees("['a2', 'a1', 'a1']");
        project.write("watched.txt", "b");
        tab.sees("['b2', 'b2', 'b2']");
    }

    @Test
    void aPluginThatThrowsOrCrashesIsNamedAndTheServerLivesOn() {
        var project = trial.project().write("main.js", "window.result = 'a';").write("vite.config.js", """
                function refuse() { throw new Error('not that word'); }
                export default { plugins: [{ name: 'picky', transform(code) {
                  if (code.includes('throws')) refuse();
                  if (code.includes('places')) this.error('not here', code.indexOf('places'));
                  if (code.includes('crashes')) process.exit(1);
                } }] };
                """);
        Tab tab = trial.open(project, PackMode.NEVER).sees("'a'");
        project.write("main.js", "'throws'");
        trial.server()
                .awaitLog(
                        "main.js: the transform hook of the plugin picky failed: not that word",
                        "at refuse",
                        "vite.config.js:1:");
        project.write("main.js", "\n'places'");
        trial.server().awaitLog("main.js:2:2: the transform hook of the plugin picky failed: not here");
        project.write("main.js", "'crashes'");
        trial.server().awaitLog("ended with status 1; it was last running the transform hook of the plugin picky");
        project.write("main.js", "window.result = 'b';");
        tab.sees("'b'");
    }

    @Test
    void aFilterKeepsModulesFromTheEngineAndAPluginCanRestartTheServer() {
        var project = trial.project().writeAll("""
                --- vite.config.js
                export default { plugins: [{ name: 'few', transform: { filter: { id: '**/one.js' }, handler() {} },
                  buildStart() { console.log('started'); },
                  buildEnd() { this.info('ended'); },
                  configureServer(server) {
                    server.middlewares.use('/again', (req, res) => res.end(() => server.restart()));
                  },
                }] };
                --- main.js
                import './one.js'; window.result = 'ran';
                --- one.js
                """);
        trial.open(project, PackMode.NEVER).sees("'ran'").close();
        RunningHearth server = trial.server();
        assertThat(server.stats().getJsonArray("plugins").encode()).contains("\"hook\":\"transform\",\"calls\":1,");
        server.get("/again");
        server.awaitLog("started\nstarted", "few: ended");
    }

    @Test
    void sourceMapsAreChainedThroughPluginsAndSteps() {
        var project = trial.project()
                .write("main.ts", "type A = 1;\nconsole.log('here');\n")
                .write("vite.config.js", """
                const push = (enforce) => ({ name: enforce, enforce, transform: (code) => ({ code: `a();\\n${code}`,
                  map: { mappings: `;AAAA${';AACA'.repeat(code.split('\\n').length)}` } }) });
                export default { plugins: [push('pre'), push('post')] };
                """);
        RunningHearth server = trial.serve(project, PackMode.NEVER);
        int line = server.get("/main.ts").body().lines().toList().indexOf("console.log(\"here\");");
        SourceMap map = SourceMap.parse(server.get("/__hearth/map?m=/main.ts").body());
        assertThat(line).isEqualTo(2);
        assertThat(map.find(line, 0).orElseThrow().sourceLine()).isEqualTo(1);
    }
}
