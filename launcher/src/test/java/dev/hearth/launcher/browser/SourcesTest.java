package dev.hearth.launcher.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.launcher.trial.BothDeliveries;
import dev.hearth.launcher.trial.Delivery;
import dev.hearth.launcher.trial.EveryDelivery;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.PackMode;
import dev.hearth.protocol.sourcemap.SourceMap;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.extension.RegisterExtension;

class SourcesTest {
    private static final String STYLE =
            "const style = (name) => getComputedStyle(document.getElementById('root'))[name];";

    @RegisterExtension
    final Trial trial = new Trial();

    @EveryDelivery
    void typeScriptJsxAndJsonFollowTheTsconfig(Delivery delivery) {
        var project = trial.project()
                .write("tsconfig.json", """
                    { "compilerOptions": { "jsx": "react", "jsxFactory": "h", "experimentalDecorators": true,
                      "paths": { "@/*": ["./src/*"] } } }\
                    """)
                .write("src/data.json", "{ \"size\": 3, \"a-b\": 1 }")
                .write("src/colour.ts", "export enum Colour { Red, Blue }")
                .write("main.tsx", """
                    import data, { size } from '@/data.json';
                    import { Colour } from './src/colour.js';
                    const h = (tag: string) => tag, mark = (type: any) => { type.marked = true; };
                    @mark class Box { lid?: string }
                    window.result = [<b />, data, size, Colour[1], (Box as any).marked, 'lid' in new Box()];
                    """);
        trial.open(project, delivery).sees("['b', {'size':3,'a-b':1}, 3, 'Blue', true, false]");
    }

    @BothDeliveries
    void commonJsInTheProject(PackMode pack) {
        var project = trial.project()
                .write("unit.json", "{ \"unit\": \"cm\" }")
                .write("modern.js", "export const two = 2;")
                .write("shape.js", """
                    const { unit } = require('./unit.json');
                    try { require('not-installed'); } catch { exports.optional = 'absent'; }
                    exports.area = (n) => n ** require('./modern.js').two + unit;
                    """)
                .write("barrel.js", "export * from './shape.js'; export { optional as renamed } from './shape.js';")
                .write(
                        "global.js",
                        "if (typeof module === 'object') module.exports = 1; else window.Vendored = 'global';")
                .write("main.js", """
                    import './global.js';
                    import { area, renamed } from './barrel.js';
                    window.result = [area(3), renamed, Vendored, Object.keys(await import('./shape.js'))];
                    """);
        trial.open(project, pack).sees("['9cm', 'absent', 'global', ['area','default','optional']]");
    }

    @BothDeliveries
    void stylesheetsKeepTheirOrderConditionsAndUrls(PackMode pack) {
        var project = trial.project()
                .write(
                        "one.css",
                        "@import 'theme/a.css' layer(base); @import url(./theme/print.css) print;"
                                + "#root { color: red; }")
                .write("theme/a.css", "#root { padding-top: 3px; background-image: url('my dot (1).svg#part'); }")
                .write("theme/print.css", "#root { margin-top: 9px; }")
                .write("theme/my dot (1).svg", "dot")
                .write("two.css", "#root { color: blue; } /* url(gone.png) @import 'gone.css'; */")
                .write("text.css", "#root { color: green; }")
                .write("main.js", STYLE + """
                    import './one.css'; import './two.css'; import text from './text.css?inline';
                    const url = JSON.parse(style('backgroundImage').slice(4, -1));
                    window.result = [style('color'), style('paddingTop'), style('marginTop'), text,
                      url.split('#')[1],
                      await (await fetch(url)).text()];
                    """);
        trial.open(project, pack).sees("['rgb(0, 0, 255)', '3px', '0px', '#root { color: green; }', 'part', 'dot']");
    }

    @EveryDelivery
    void cssModulesComposeAndNeverCollide(Delivery delivery) {
        var project = trial.project()
                .write("a/styles.module.css", """
                    @value gap: 4px;
                    .box { composes: tint from '../b/styles.module.css'; padding-top: gap; }
                    :global(#root) { margin-top: 1px; }
                    :export { accent: red }
                    """)
                .write("b/styles.module.css", ".box { padding-top: 9px; } .tint { color: red; }")
                .write("main.js", STYLE + """
                    import a, { box } from './a/styles.module.css';
                    document.getElementById('root').className = box;
                    window.result = [style('color'), style('paddingTop'), style('marginTop'), a.accent, a.gap];
                    """);
        trial.open(project, delivery).sees("['rgb(255, 0, 0)', '4px', '1px', 'red', '4px']");
    }

    @EveryDelivery
    void assetsWorkersAndWebAssembly(Delivery delivery) {
        byte[] seven =
                HexFormat.of().parseHex("0061736d010000000105016000017f0302010007090105736576656e00000a0601040041070b");
        var project = trial.project()
                .write("100% é.svg", "picture")
                .write("public/logo.svg", "logo")
                .write("notes.md", "a `b` ${c}")
                .write("seven.wasm", seven)
                .write("modern.ts", "import { sum } from 'lodash-es'; postMessage(sum([1, 2] as number[]));")
                .write("classic.js", "importScripts(); postMessage('classic');")
                .write("main.js", """
                    import picture from './100% é.svg'; import logo from '/logo.svg';
                    import notes from './notes.md?raw';
                    import notesUrl from './notes.md?url'; import Modern from './modern.ts?worker';
                    import init from './seven.wasm?init';
                    const read = async (url) => (await fetch(url)).text();
                    const answer = (worker) =>
                      new Promise((done) => { worker.onmessage = (event) => done(event.data); });
                    window.result = [await read(picture), logo, notes, await read(notesUrl),
                      await answer(new Modern()),
                      await answer(new Worker(new URL('./classic.js', import.meta.url))),
                        (await init()).exports.seven()];
                    """);
        trial.open(project, delivery).sees("['picture', '/logo.svg', 'a `b` ${c}', 'a `b` ${c}', 3, 'classic', 7]");
    }

    @BothDeliveries
    void globsFollowTheirFolders(PackMode pack) {
        var project = trial.project()
                .write("pages/a.js", "export default 'A';")
                .write("pages/deep/[id].js", "export default 'Id';")
                .write("pages/skip.js", "export default 'Skip';")
                .write("texts/en.json", "{ \"hi\": \"Hello\" }")
                .write("main.ts", """
                    const eager = import.meta.glob<string>(['./pages/**/*.js', '!**/skip.js'], { eager: true,
                      import: 'default' });
                    const raw = import.meta.glob('/pages/{a,b}.js', { query: '?raw', import: 'default' });
                    const language = ['en'][0];
                    window.result = [eager, (await raw['/pages/a.js']()).length,
                      (await import(`./texts/${language}.json`)).hi];
                    """);
        Tab tab = trial.open(project, pack).sees("[{'./pages/a.js':'A','./pages/deep/[id].js':'Id'}, 19, 'Hello']");
        project.delete("pages/deep").write("pages/new/z.js", "export default 'Z';");
        tab.sees("[{'./pages/a.js':'A','./pages/new/z.js':'Z'}, 19, 'Hello']");
    }

    @BothDeliveries
    void onlyPrefixedEnvValuesReachThePageAndAnEditTakesEffect(PackMode pack) {
        var project = trial.project()
                .write(".env", "VITE_NAME=one\nSECRET=hidden")
                .write("index.html", "<title>%VITE_NAME% %SECRET%</title>" + TinyProject.page("/main.js"))
                .write(
                        "main.js",
                        "window.result = [import.meta.env.VITE_NAME, 'SECRET' in import.meta.env, document.title];");
        Tab tab = trial.open(project, pack).sees("['one', false, 'one %SECRET%']");
        project.write(".env", "VITE_NAME=two");
        tab.sees("['two', false, 'two %SECRET%']");
    }

    @BothDeliveries
    void pagesAndClientSideRoutes(PackMode pack) {
        var project = trial.project()
                .write("index.html", TinyProject.page("./front.js"))
                .write("front.js", "window.result = 'front';")
                .write("admin/index.html", TinyProject.page("./admin.ts"))
                .write("admin/admin.ts", "window.result = 'admin' as string;");
        String url = trial.serve(project, pack).url();
        Tab tab = trial.open(url + "users/jane.doe/edit")
                .sees("'front'")
                .open(url + "admin/")
                .sees("'admin'");
        project.write("admin/index.html", "<script type=module>window.result = 'inline';</script>");
        tab.sees("'inline'");
        project.write("admin/index.html", "<script type=module>window.result = 'edited';</script>");
        tab.sees("'edited'");
    }

    @BothDeliveries
    void sourceMapsLeadToTheLineAndColumnThatWereTyped(PackMode pack) {
        var project =
                trial.project().write("word.ts", "export const word = 'up';").write("main.ts", """
                    import { word } from './word';
                    interface Gone {}

                    window.result = word; window.stack = [word, word, new Error().stack][2];
                    """);
        Tab tab = trial.open(project, pack).sees("'up'");
        Matcher frame = Pattern.compile("http://[^/]+(/\\S+):(\\d+):(\\d+)")
                .matcher(tab.page().evaluate("stack").toString());
        assertThat(frame.find()).isTrue();
        String script = trial.server().get(frame.group(1)).body();
        var map = new JsonObject(trial.server()
                .get(script.substring(script.lastIndexOf("URL=") + 4).strip())
                .body());
        int line = Integer.parseInt(frame.group(2)) - 1;
        int firstLine = 0;
        for (Object each : map.getJsonArray("sections", new JsonArray())) {
            if (each instanceof JsonObject section
                    && section.getJsonObject("offset").getInteger("line") <= line) {
                firstLine = section.getJsonObject("offset").getInteger("line");
                map = section.getJsonObject("map");
            }
        }
        SourceMap own = SourceMap.parse(map.encode());
        SourceMap.Mapping origin =
                own.find(line - firstLine, Integer.parseInt(frame.group(3)) - 1).orElseThrow();
        assertThat(own.sources()).containsExactly("/main.ts");
        assertThat(own.contents()
                        .get(0)
                        .lines()
                        .toList()
                        .get(origin.sourceLine())
                        .substring(origin.sourceColumn()))
                .startsWith("new Error()");
    }
}
