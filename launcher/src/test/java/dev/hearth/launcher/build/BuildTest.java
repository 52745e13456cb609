package dev.hearth.launcher.build;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.launcher.trial.BuiltProject;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.sourcemap.SourceMap;
import io.vertx.core.json.JsonObject;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Built apps in a browser. */
class BuildTest {
    private static final String STYLE = "const style = (name) => getComputedStyle(root)[name];";

    @RegisterExtension
    final Trial trial = new Trial();

    @Test
    void shakesSplitsAndMinifiesAndGivesTheSameBytesInAnyFolder() {
        String files = """
                --- main.ts
                import { chunk } from 'lodash-es'; import { used } from './tools'; import './page.css';
                if (import.meta.hot) console.log('only-in-development');
                if (import.meta.env.DEV) import('./not-installed.js');
                window.result = [chunk([1, 2], 1), used(), (await import('./lazy')).default, import.meta.env.VITE_WORD];
                --- tools.ts
                export const used = () => { const aLongLocalName = Date.now() > 0; return aLongLocalName; };
                export const unused = () => 'never-used';
                --- lazy.ts
                import './lazy.css'; export default getComputedStyle(root).paddingTop;
                --- page.css
                #root { color: red }
                --- lazy.css
                #root { padding-top: 3px }
                --- .env.production
                VITE_WORD=built
                --- public/robots.txt
                copied
                """;
        BuiltProject built = BuiltProject.of(trial.project("one").writeAll(files));

        built.open(trial).sees("[[[1], [2]], true, '3px', 'built']");
        assertThat(BuiltProject.of(trial.project("deeper/two").writeAll(files)).files())
                .isEqualTo(built.files());
        assertThat(String.join("", built.files().values()))
                .doesNotContain("only-in-development", "never-used", "aLongLocalName", "debounce");
        assertThat(built.names("assets/(index|lazy)-[\\w-]{8}\\.(js|css)")).hasSize(4);
        assertThat(built.text("robots.txt")).isEqualTo("copied\n");
        assertThat(built.log()).containsPattern("dist/assets/index-\\S+\\.js +\\d+\\.\\d\\d kB +gzip");
    }

    @Test
    void anEditRenamesOnlyTheFilesThatLeadToIt() {
        TinyProject project = trial.project().writeAll("""
                --- main.js
                import('./one.js'); import('./two.js');
                --- one.js
                import './one.css'; console.log(1);
                --- one.css
                a { background: url(./a.png?no-inline) }
                --- a.png
                first
                --- two.js
                console.log(2);
                """);
        Set<String> before = BuiltProject.of(project).files().keySet();

        Set<String> after =
                BuiltProject.of(project.write("a.png", "second")).files().keySet();

        assertThat(after).hasSameSizeAs(before);
        assertThat(after.stream().filter(name -> !before.contains(name)).map(name -> name.replaceAll("-.{8}\\.", ".")))
                .containsExactlyInAnyOrder("assets/a.png", "assets/one.css", "assets/index.js");
    }

    @Test
    void aPackagesHoistedImportsGetNoChunksAndAPublicFileNoWarning() {
        BuiltProject built = BuiltProject.of(trial.project().install("kit", "").writeAll("""
                --- index.html
                <link rel="manifest" href="app.json"><img src="gone.png"><script type="module" src="/main.js"></script>
                --- public/app.json
                {}
                --- main.js
                Promise.all([import('./a.js'), import('./b.js')]).then(([a, b]) => {
                  window.result = [a.default, b.default];
                });
                --- a.js
                import { size } from 'kit/whole.js'; export default size + 1;
                --- b.js
                import { part } from 'kit/part.js'; export default part + 2;
                --- node_modules/kit/whole.js
                import './core.js'; import { extra } from './extra.js'; import { part } from './part.js';
                export const size = part * extra;
                --- node_modules/kit/extra.js
                export const extra = Number('10');
                --- node_modules/kit/part.js
                import { first } from './first.js'; import { core } from './core.js';
                export const part = first + core;
                --- node_modules/kit/first.js
                export const first = Number('1');
                --- node_modules/kit/core.js
                export const core = Number('2');
                """));

        built.open(trial).sees("[31, 5]");
        assertThat(built.names(".*\\.js"))
                .as("the page, two routes, and what they share")
                .hasSize(4);
        assertThat(built.log()).contains("cannot find \"gone.png\"").doesNotContain("cannot find \"app.json\"");
    }

    @Test
    void whatLazyRoutesShareWithThePageKeepsItsOrderAndItsOneInstance() {
        BuiltProject built = BuiltProject.of(trial.project().writeAll("""
                --- main.js
                import './setup.js'; import './shared.js'; import './other.js';
                Promise.all([import('./a.js'), import('./b.js')]).then(([a, b]) => {
                  window.result = [log, a.default === b.default];
                });
                --- setup.js
                window.log = ['setup'];
                --- shared.js
                log.push('shared'); export const store = {};
                --- other.js
                log.push('other'); export const word = log.length;
                --- a.js
                export { store as default } from './shared.js'; import './routes.js';
                --- b.js
                export { store as default } from './shared.js'; import './other.js'; import './routes.js';
                --- routes.js
                log.push('routes');
                """));

        built.open(trial).sees("[['setup', 'shared', 'other', 'routes'], true]");
        assertThat(built.names(".*\\.js"))
                .as("the page, two routes, and what only they share")
                .hasSize(4);
    }

    @Test
    void anUnusedPackageTakesAlongTheOneThatItFronts() {
        BuiltProject built = BuiltProject.of(trial.project().writeAll("""
                --- main.js
                import { inspect } from 'front';
                if (import.meta.env.DEV) inspect();
                console.log('the-page');
                --- node_modules/front/package.json
                { "name": "front", "sideEffects": false }
                --- node_modules/front/index.js
                export { inspect } from 'tools';
                --- node_modules/tools/package.json
                { "name": "tools" }
                --- node_modules/tools/index.js
                window.tools = 'the-tools'; export function inspect() {}
                """));

        assertThat(built.text(".*\\.js")).contains("the-page").doesNotContain("the-tools");
    }

    @Test
    void aBarrelWithNoSideEffectsBringsOnlyWhatIsUsedAndToTheChunkThatUsesIt() {
        BuiltProject built = BuiltProject.of(trial.project().writeAll("""
                --- main.js
                import { button, tally, bump } from 'kit'; bump();
                import('./lazy.js').then((lazy) => {
                  window.result = [button, tally, lazy.default, getComputedStyle(root).top];
                });
                --- lazy.js
                export { slider as default } from 'kit';
                --- node_modules/kit/package.json
                { "name": "kit", "sideEffects": ["*.css"] }
                --- node_modules/kit/index.js
                import './base.css'; import all from './all.js'; export const install = all.install;
                export * from './inputs.js'; export { count as tally, bump } from './count.js';
                export { default as broken } from './broken.js';
                --- node_modules/kit/inputs.js
                export * from './index.js'; export { default as button } from './button.js';
                export * from './slider.js';
                --- node_modules/kit/button.js
                export default 'a button';
                --- node_modules/kit/slider.js
                export const slider = 'a slider';
                --- node_modules/kit/count.js
                export let count = 0; export const bump = () => count++;
                --- node_modules/kit/all.js
                export default { install: String('everything') };
                --- node_modules/kit/broken.js
                it is never even compiled
                --- node_modules/kit/base.css
                #root { top: 4px }
                """));

        built.open(trial).sees("['a button', 1, 'a slider', '4px']");
        assertThat(built.text("assets/index-.*js")).doesNotContain("a slider", "everything");
    }

    @Test
    void aPageThatAwaitsALazyRouteWithWhichItSharesCodeDoesNotHang() {
        BuiltProject.of(trial.project().writeAll("""
                        --- main.js
                        import { count } from './shared.js';
                        window.result = [(await import('./route.js')).default, count()];
                        --- shared.js
                        let n = 0; export const count = () => ++n;
                        --- route.js
                        import { count } from './shared.js'; export default count();
                        """)).open(trial).sees("[1, 2]");
    }

    @Test
    void commonJsKeepsItsCyclesAndItsLaziness() {
        TinyProject project = trial.project().writeAll("""
                --- main.js
                import { a } from './a.cjs'; import data from './data.cjs';
                window.result = [a, data, typeof (await import('react')).useState, window.ran ?? false];
                --- a.cjs
                exports.early = 1; exports.a = require('./b.cjs').b; exports.later = () => require('./never.cjs');
                try { require('not-installed'); } catch {} exports.any = (name) => require('./' + name);
                --- b.cjs
                exports.b = require('./a.cjs').early + 1;
                --- never.cjs
                window.ran = true; module.exports = 1;
                --- data.cjs
                module.exports = require('./list.json');
                --- list.json
                [1, 2]
                """);

        BuiltProject.of(project).open(trial).sees("[2, [1, 2], 'function', false]");
    }

    @Test
    void aRelativeBaseWorksUnderAnyPathWithEveryKindOfFile() {
        String large = ".".repeat(5000);
        TinyProject project = trial.project().writeAll("""
                --- vite.config.js
                export default { base: './', define: { TWICE: '(n) => n * 2', 'APP.flags': { on: true } },
                  build: { rollupOptions: { input: { admin: 'admin/index.html' } } } };
                --- admin/index.html
                <!doctype html><html><head><link rel=icon href="/icon.txt">
                <link rel="stylesheet" href="../print.css" media="print">
                <style>body { background: url(../images/large.txt) }</style></head>
                <body><div id="root" style="border-image: url('../images/large.txt')"></div>
                <img srcset="../images/large.txt 1x, /icon.txt 2x"><script src="./classic.js"></script>
                <script type="module">import '../start.js';</script></body></html>
                --- admin/classic.js
                window.classic = 'ran';
                --- start.js
                import small from './images/small.txt'; import large from './images/large.txt';
                import inline from './look.css?inline'; import Worker from './worker.js?worker'; import './look.css';
                const read = async (url) => (await (await fetch(url)).text()).slice(0, 5);
                const inCss = (text) => read(/url\\("?([^")]*)/.exec(text)[1]);
                const answer = (worker) => new Promise((done) => { worker.onmessage = (event) => done(event.data); });
                const name = ['large'][0];
                window.result = [small.startsWith('data:'), await read(small), await read(large), await inCss(inline),
                  await inCss(getComputedStyle(root).backgroundImage), await inCss(getComputedStyle(root).borderImage),
                  await inCss(getComputedStyle(document.body).backgroundImage),
                  await read(new URL(`./images/${name}.txt`, import.meta.url)),
                  await read(document.querySelector('[rel=icon]').href), await answer(new Worker()),
                  await answer(new globalThis.Worker(new URL('./worker.js', import.meta.url))), classic,
                  TWICE(2), APP.flags.on, getComputedStyle(root).color, (await import('./lazy.js')).default];
                --- lazy.js
                import './lazy.css'; export default getComputedStyle(root).top;
                --- lazy.css
                #root { top: 2px }
                --- worker.js
                import { sum } from 'lodash-es'; postMessage(sum([2, 3]));
                --- look.css
                #root { background-image: url(images/large.txt) }
                --- print.css
                #root { color: red }
                --- images/small.txt
                small
                --- public/icon.txt
                icon!
                """).write("images/large.txt", "large" + large);

        BuiltProject built = BuiltProject.of(project);

        Tab tab = trial.open(built.serve(trial, "/any/where/") + "admin/").sees("""
                [true, 'small', 'large', 'large', 'large', 'large', 'large', 'large', 'icon!', 5, 5, 'ran', 4, true,
                 'rgb(0, 0, 0)', '2px']""");
        assertThat(tab.errors()).isEmpty();
        assertThat(built.text("admin/index.html"))
                .containsPattern("srcset=\"../assets/large-\\S+ 1x, ../icon.txt 2x\"");
    }

    @Test
    void pagesShareAChunkAndKeepTheOrderOfTheirStyles() {
        BuiltProject built = BuiltProject.of(trial.project().writeAll("""
                --- vite.config.js
                export default { base: '/shop/', build: { manifest: true,
                  rollupOptions: { input: ['index.html', 'b.html'] } } };
                --- main.js
                import { word } from './shared.js'; import './own.css'; %s
                window.result = [word, style('color'), style('top'), import.meta.env.BASE_URL];
                --- b.html
                <script type="module">import { word } from './shared.js'; window.result = word;</script>
                --- shared.js
                import './shared.css'; import './fonts.css'; export const word = String(Math.abs(-1));
                --- shared.css
                #root { color: red; top: 1px }
                --- fonts.css
                @import url("data:text/css,a{top:0;left:0}");
                --- own.css
                #root { color: blue }
                """.formatted(STYLE)));

        built.open(trial).sees("['1', 'rgb(0, 0, 255)', '1px', '/shop/']");
        String shared = built.name("assets/shared-.*\\.js");
        assertThat(built.text("index.html")).contains("<link rel=\"modulepreload\" crossorigin href=\"/shop/" + shared);
        assertThat(built.text("assets/shared-.*\\.css")).startsWith("@import");
        var manifest = new JsonObject(built.text(".vite/manifest.json"));
        JsonObject page = manifest.getJsonObject("index.html");
        assertThat(page.getString("file")).isEqualTo(built.name("assets/index-.*\\.js"));
        assertThat(page.getJsonArray("css")).containsExactly(built.name("assets/index-.*\\.css"));
        assertThat(manifest.getJsonObject(page.getJsonArray("imports").getString(0))
                        .getString("file"))
                .isEqualTo(shared);
    }

    @Test
    void aSourceMapLeadsThroughEveryPassToWhatWasTyped() {
        BuiltProject built = BuiltProject.of(trial.project().writeAll("""
                --- main.ts
                import './look.css'; import { greet } from './deep/greet'; greet(); import('./lazy');
                --- lazy.ts
                export { greet } from './deep/greet';
                --- look.css
                a { top: 0 }
                --- deep/greet.ts
                interface Unused {
                  a: 1
                }
                export function greet() {
                  document.title = import.meta.env.MODE; console.log('needle' as string);
                }
                """), "--sourcemap", "--target", "es2018");

        String name = built.name("assets/index-.*\\.js");
        List<String> lines = built.text(name).lines().toList();
        int line = IntStream.range(0, lines.size())
                .filter(i -> lines.get(i).contains("needle"))
                .findFirst()
                .orElseThrow();
        SourceMap map = SourceMap.parse(built.files().get(name + ".map"));
        SourceMap.Mapping origin =
                map.find(line, lines.get(line).indexOf("console.log(\"needle")).orElseThrow();
        assertThat(map.sources().get(origin.source())).isEqualTo("../../deep/greet.ts");
        assertThat(map.contents()
                        .get(origin.source())
                        .lines()
                        .toList()
                        .get(origin.sourceLine())
                        .substring(origin.sourceColumn()))
                .startsWith("console.log('needle'");
        assertThat(lines.get(lines.size() - 1))
                .isEqualTo("//# sourceMappingURL=" + name.substring("assets/".length()) + ".map");
    }

    @Test
    void whatPackagesAndSheetsDoOnTheSideSurvives() {
        BuiltProject built = BuiltProject.of(trial.project().writeAll("""
                --- vite.config.js
                export default { esbuild: { keepNames: true }, build: { cssCodeSplit: false, manifest: true } };
                --- main.js
                import { Menu } from 'kit'; import { User as Other } from './other.js'; import './a.css';
                import Inline from './worker.js?worker&inline';
                class User {}
                const answer = await new Promise((done) => { new Inline().onmessage = (event) => done(event.data); });
                window.result = [Menu.Item, User.name, Other.name, process.env.ABSENT ?? 0, import.meta?.env?.MODE,
                  getComputedStyle(root).top, answer];
                --- other.js
                export class User {}
                --- worker.js
                postMessage(location.protocol);
                --- a.css
                /*
                @import url("data:text/css,div{top:1px!important}");
                */ #root { top: 2px }
                --- node_modules/kit/package.json
                { "name": "kit", "sideEffects": false }
                --- node_modules/kit/index.js
                import Menu from './menu.js'; Menu.Item = 'item'; export { Menu };
                --- node_modules/kit/menu.js
                export default {};
                """));

        built.open(trial).sees("['item', 'User', 'User', 0, 'production', '2px', 'blob:']");
        assertThat(new JsonObject(built.text(".vite/manifest.json"))
                        .getJsonObject("style.css")
                        .getString("file"))
                .isEqualTo(built.name(".*\\.css"));
    }
}
