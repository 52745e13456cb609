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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DialectsTest {
    @RegisterExtension
    final Trial trial = new Trial();

    @BothDeliveries
    void wmrHasItsOwnRootAliasesAndOrder(PackMode pack) {
        var project = trial.project()
                .write("public/index.html", TinyProject.page("/main.ts"))
                .writeAll("""
                --- wmr.config.mjs
                import { defineConfig } from 'wmr';
                let mode;
                const mark = (name, enforce) => ({ name, enforce, configResolved(config) { mode = config.mode; },
                  transform: (code) => code.replace('END',
                    `${name}${code.includes(': string') ? '(ts)' : ''} END`).replace('MODE', mode) });
                export default defineConfig((config) => {
                  config.plugins.push(mark('post', 'post'), mark('normal'), mark('pre', 'pre'));
                  config.middleware.push((req, res, next) => (req.url === '/hi' ? res.end('hello') : next()));
                  return { alias: { 'tools/*': 'lib' } };
                });
                --- .env
                WMR_NAME=named
                --- lib/two.js
                export default 2;
                --- public/main.ts
                import two from 'tools/two.js';
                const marks: string = 'END';
                window.result = [marks, 'MODE', two, process.env.WMR_NAME, await (await fetch('/hi')).text()];
                """);
        trial.open(project, pack).sees("['pre(ts) normal(ts) post END', 'start', 2, 'named', 'hello']");
    }

    private TinyProject reboostApp(String plugins) {
        return trial.project()
                .write("public/index.html", TinyProject.page("./dist/bundle.js"))
                .write("reboost.js", """
                        const fs = require('fs');
                        const { start, builtInPlugins: { FilePlugin, ReplacePlugin, UsePlugin } } = require('reboost');
                        start({
                          entries: [['./src/index.ts', './public/dist/bundle.js', 'lib']],
                          contentServer: [{ root: './public' }, { name: 'Docs', root: './docs' }],
                          resolve: { alias: { Parts: './src/parts' } },
                          plugins: [%s],
                        }).then(({ contentServer }) => console.log('started at', contentServer.local));
                        """.formatted(plugins));
    }

    private Tab openContentServer(TinyProject project, EngineChoice engine) {
        RunningHearth server = trial.serve(Trial.invocation(project, PackMode.ALWAYS, engine, 0));
        return trial.open("http://127.0.0.1:" + server.port());
    }

    @ParameterizedTest
    @EnumSource(names = {"NODE", "GRAAL"})
    void reboostRunsEveryHookAndItsBuiltInPlugins(EngineChoice engine) {
        var project = reboostApp("""
                ReplacePlugin({ THE_WORD: '"replaced"' }), UsePlugin({ include: '**/*.bin', use: FilePlugin() }), {
                  name: 'notes',
                  setup({ contentServers }) {
                    contentServers[0].use((ctx, next) => (ctx.path === '/hi' ? (ctx.body = 'Koa') : next()));
                  },
                  resolve(request, importer) { if (request === 'note') return `${__dirname}/src/a.note`; },
                  load(file) {
                    if (!file.endsWith('.note')) return;
                    this.addDependency(`${file}.extra`);
                    return { code: fs.readFileSync(`${file}.extra`, 'utf8').trim(), type: 'note' };
                  },
                  transformContent({ code, type }, file) {
                    if (type === 'look') return { code: `#root { top: ${code} }`, type: 'css' };
                    if (type === 'note') return { code: `${code} ${this.rootRelative(this.resolve(file, './index'))}` };
                  },
                  transformIntoJS: ({ code, type }) => type === 'note' && { code: `export default '${code} JS';` },
                  transformJSContent: ({ code }) => ({ code: code.replace(' JS', ' js AST') }),
                  transformAST(program) {
                    program.traverse({ Literal({ node }) { node.value = node.value?.replace?.('AST',
                      'ast') ?? node.value; } });
                  },
                }""").writeAll("""
                --- src/index.ts
                import note from 'note'; import url from 'Parts/a.bin'; import './a.look';
                export const sum: number = 4;
                const text = async (from) => (await (await fetch(from)).text()).trim();
                window.result = async () =>
                  [window.lib.sum, note, THE_WORD, await text(url), await text('/hi'), getComputedStyle(root).top];
                --- src/parts/a.bin
                bytes
                --- src/a.look
                2px
                --- src/a.note
                --- src/a.note.extra
                one
                """);
        Tab tab = openContentServer(project, engine)
                .sees("[4, 'one src/index.ts js ast', 'replaced', 'bytes', 'Koa', '2px']");
        project.write("src/a.note.extra", "two");
        tab.sees("[4, 'two src/index.ts js ast', 'replaced', 'bytes', 'Koa', '2px']");
        trial.server().awaitLog("started at http://127.0.0.1:" + trial.server().port());
    }

    @Test
    void reboostServesASecondFolderAndExplainsAPluginWrittenForBabel() {
        var project = reboostApp("{ name: 'old', transformAST(ast, { traverse }) { traverse(ast, {}); } }")
                .write("src/index.ts", "export {};")
                .write("public/site.pem", "secret")
                .write("docs/index.html", "<script>window.result = 'docs'</script>");
        openContentServer(project, EngineChoice.NODE);
        RunningHearth server = trial.server();
        server.awaitLog("plugin old failed: it expects Babel's traverse", "programPath.traverse", "Docs: ");
        trial.open(server.log().replaceFirst("(?s).*Docs: (\\S+).*", "$1")).sees("'docs'");
        assertThat(server.get("/site.pem").status()).isEqualTo(403);
        assertThat(server.get("/..%2freboost.js").status()).isEqualTo(404);
    }

    @ParameterizedTest
    @EnumSource(names = {"NODE", "GRAAL"})
    void webDevServerRunsEveryHookOverKoa(EngineChoice engine) {
        var project = trial.project()
                .write("index.html", TinyProject.page("/shop/main.js"))
                .writeAll("""
                --- web-dev-server.config.js
                export default {
                  nodeResolve: true, appIndex: 'index.html', basePath: '/shop', mimeTypes: { '**/*.mod': 'js' },
                  middleware: [async (context, next) => { await next(); context.set('x-after', 'yes'); }],
                  plugins: [{ name: 'a',
                    serverStart({ app }) { app.use((ctx,
                      next) => (ctx.path === '/api' ? (ctx.body = { ok: 1 }) : next())); },
                    serve: (ctx) =>
                      (ctx.path === '/made.js' ? `export default '${ctx.URL.searchParams.get('w')}'` : undefined),
                    resolveMimeType: (ctx) => (ctx.path.endsWith('.md') ? 'js' : undefined),
                    transform: (ctx) => (ctx.path.endsWith('.md') ? `export default '${ctx.body.trim()}'` : undefined),
                    resolveImport: ({ source }) => (source === 'nickname' ? '/shop/made.js' : undefined),
                    transformImport: ({ source }) => (source.endsWith('made.js') ? `${source}?w=word` : undefined),
                  }],
                };
                --- main.js
                import made from 'nickname'; import notes from './a.md'; import one from './one.mod';
                import first from 'lodash-es/head';
                const reply = await fetch('/shop/api');
                window.result = [made, notes, first([one]), await reply.json(), reply.headers.get('x-after')];
                --- a.md
                notes
                --- one.mod
                export default 1;
                --- .env
                SECRET=1
                """);
        RunningHearth server = trial.serve(Trial.invocation(project, PackMode.ALWAYS, engine, 0));
        Tab tab = trial.open(server.url() + "shop/a/route").sees("['word', 'notes', 1, {'ok': 1}, 'yes']");
        project.write("a.md", "edited");
        tab.sees("['word', 'edited', 1, {'ok': 1}, 'yes']");
        trial.project("neighbour").write("a.js", "");
        assertThat(server.get("/.env").status()).isEqualTo(403);
        assertThat(server.get("/__wds-outside-root__/1/neighbour/a.js").status())
                .isEqualTo(403);
    }
}
