package dev.hearth.launcher.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.launcher.trial.BothDeliveries;
import dev.hearth.launcher.trial.BuiltProject;
import dev.hearth.launcher.trial.Delivery;
import dev.hearth.launcher.trial.EveryDelivery;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.PackMode;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What projects that were made for Vite rely on. Each project checks many things at once. */
class ViteProjectsTest {
    /** It imports {@code twice} from {@code ./math.js}, and exports {@code run}, which gives {@code twice(4)}. */
    private static final byte[] WASM = HexFormat.of()
            .parseHex("0061736d01000000010a0260017f017f6000017f021301092e2f6d6174682e6a730574776963650000"
                    + "030201010707010372756e00010a08010600410410000b");

    @RegisterExtension
    final Trial trial = new Trial();

    @EveryDelivery
    void scriptsMeanWhatWasTyped(Delivery delivery) {
        var project = trial.project()
                .write("run.wasm", WASM)
                .writeAll("""
                --- package.json
                { "type": "module", "imports": { "#parts/*": "./parts/*.js" } }
                --- tsconfig.json
                { "compilerOptions": { "experimentalDecorators": true, "emitDecoratorMetadata": true,
                  "paths": { "~/*": ["./parts/*"] } } }
                --- vite.config.js
                export default { legacy: { inconsistentCjsInterop: false }, optimizeDeps: { include: ['linked'] },
                  environments: { client: { define: { 'process.env.NODE_ENV': '"trial"' } } },
                  resolve: { alias: [{ find: 'pick', replacement: 'one',
                    customResolver: (id) => `/parts/${id}.js` }] } };
                --- parts/one.js
                export default 1;
                --- parts/Two.ts
                export default 2;
                --- math.js
                export const twice = (n) => 2 * n;
                --- shapes.ts
                export class Pen {}
                export interface Ink {}
                --- service.ts
                import { Pen, Ink } from './shapes';
                export const facts = {};
                Reflect.metadata = (name, value) => (_, key) => { facts[`${key ?? 'new'} ${name}`] = value; };
                const mark = () => {};
                @mark class Desk { @mark size?: number | null; constructor(pen: Pen, ink: Ink, names: string[]) {} }
                --- node_modules/lister/index.mjs
                export default Object.keys(import.meta.glob('/parts/*.js'));
                --- linked/package.json
                { "name": "linked" }
                --- linked/index.js
                exports.early = 'early'; exports.late = require('./other').seen;
                --- linked/other.js
                exports.seen = require('./index').early;
                --- main.js
                import 'vite/modulepreload-polyfill';
                import { run } from './run.wasm'; import { facts } from './service'; import { Pen } from './shapes';
                import marked from 'marked'; import listed from 'lister/index.mjs'; import { late } from 'linked';
                import picked from 'pick';
                const name = window.unset ?? 'one';
                window.result = [run(), facts['new design:paramtypes'].map((type) => type === Pen || type.name),
                  facts['size design:type'].name, marked.default,
                  (await import('marked')).default.default, listed, late,
                  picked, (await import(`#parts/${name}`)).default, globalThis.process.env.NODE_ENV,
                  Object.keys(import.meta.glob('~/(one|two).(js|ts)', { caseSensitive: false }))];
                """)
                .install("marked", "exports.__esModule = true; exports.default = 'inner';")
                .link("node_modules/linked", "../linked");

        trial.open(project, delivery).sees("""
                [8, [true, 'Object', 'Array'], 'Number', 'inner', 'inner', ['/parts/one.js'], 'early', 1, 1, 'trial',
                  ['/parts/Two.ts', '/parts/one.js']]""");
    }

    @EveryDelivery
    void stylesAndPagesNameTheirFiles(Delivery delivery) {
        var project = trial.project().writeAll("""
                --- vite.config.js
                export default { html: { cspNonce: 'n1' }, build: { assetsInlineLimit: 0 } };
                --- index.html
                <style>@import './wide.scss'; p { background: url(./art/dot.svg); }</style>
                <p style="mask-image: image-set('./art/dot.svg' 1x)"></p><script type="module" src="/main.js"></script>
                --- wide.scss
                @use './art/partial'; body { container: page / inline-size; }
                --- art/_partial.scss
                @import './plain.css';
                --- art/plain.css
                p { margin: 3px; }
                --- art/dot.svg
                <svg xmlns="http://www.w3.org/2000/svg"/>
                --- sizes.module.css
                @value small: 5px;
                --- box.module.css
                @value small as gap from './sizes.module.css';
                @container page (min-width: 1px) { .box { padding: gap; } }
                --- main.js
                import classes from './box.module.css'; import dot from './art/dot.svg?shade=2';
                const p = Object.assign(document.querySelector('p'), { className: classes.box });
                const load = async (value) => (await (await fetch(value.split('"')[1])).text()).slice(0, 4);
                window.result = async () => {
                  const { margin, padding, backgroundImage, maskImage } = getComputedStyle(p);
                  return [margin, padding, await load(backgroundImage), await load(maskImage), dot.split('?')[1],
                    [...document.querySelectorAll('script, style, link')].every((tag) => tag.nonce === 'n1')]; };
                """);

        trial.open(project, delivery).sees("['3px', '5px', '<svg', '<svg', 'shade=2', true]");
    }

    @BothDeliveries
    void acceptedExportsAndAssetsUpdateInPlaceAndAFaultStaysOnItsPage(PackMode pack) {
        var project = trial.project()
                .write("dot.svg", "<svg/>")
                .write("other.html", TinyProject.page("/other.js"))
                .writeAll("""
                --- other.js
                import './absent.js';
                --- words.js
                export const hot = window.word = 'one', cold = 'cold';
                import.meta.hot.acceptExports('hot');
                --- model.js
                export class Unit { static none = new Unit(); }
                export const run = ((f) => f)(function run() {});
                --- main.js
                import { hot } from './words.js'; import dot from './dot.svg';
                import { Unit, run } from './model.js';
                let url = dot;
                await fetch(url);
                import.meta.hot.accept('./dot.svg', (next) => { url = next.default; });
                window.result = () => [word, url === dot, Unit.name, run.name,
                  !!document.querySelector('hearth-overlay')];
                """);
        Tab tab = trial.open(project, pack).sees("['one', true, 'Unit', 'run', false]");
        trial.open(trial.server().url() + "other.html")
                .run("window.result = () => !!document.querySelector('hearth-overlay')")
                .sees("true");

        tab.seesHot(() -> project.edit("words.js", "'one'", "'two'"), "['two', true, 'Unit', 'run', false]");
        tab.seesHot(() -> project.write("dot.svg", "<svg></svg>"), "['two', false, 'Unit', 'run', false]");
    }

    @Test
    void sourceMapsLeadIntoPackagesAndThroughAnotherCompilersMap() {
        var project =
                trial.project().install("kit", "exports.word = 'in a package';").writeAll("""
                --- made.js
                export default 1;
                //# sourceMappingURL=made.js.map
                --- made.js.map
                { "version": 3, "sources": ["lang/Made.kt"], "sourcesContent": ["val one = 1"], "mappings": "AAAA" }
                --- main.js
                import './made.js'; import { word } from 'kit'; window.result = word;
                """);
        trial.open(project, PackMode.NEVER).sees("'in a package'");
        String bundle =
                trial.server().get("/main.js").body().replaceFirst("(?s).*\"(/@id/hearth:packages[^\"]*)\".*", "$1");

        assertThat(mapOf("/made.js")).contains("\"/lang/Made.kt\"", "val one = 1");
        assertThat(mapOf(bundle)).contains("\"/node_modules/kit/index.js\"", "exports.word = 'in a package'");
    }

    @Test
    void aBuildKeepsTheOrderOfSetUpScriptsAndNamesManualChunks() {
        var project = trial.project()
                .write("second.html", TinyProject.page("/second.js"))
                .writeAll("""
                --- vite.config.js
                export default { input: ['index.html', 'second.html'],
                  build: { rollupOptions: { output: { manualChunks: { charts: ['./chart.js'] } } } } };
                --- flags.js
                window.flag = 'set';
                --- shared.js
                export const seen = window.flag;
                --- chart.js
                export const draw = () => import.meta.url.includes('/charts-');
                --- lazy.js
                export const wanted = 'wanted', unwanted = 'never asked for';
                --- second.js
                import { seen } from './shared.js'; console.log(seen);
                --- main.js
                import './flags.js'; import { seen } from './shared.js'; import { draw } from './chart.js';
                import('./lazy.js').then(({ wanted }) => { window.result = [seen, draw(), wanted]; });
                """);
        BuiltProject built = BuiltProject.of(project);

        built.open(trial).sees("['set', true, 'wanted']");
        assertThat(built.text("assets/lazy-.*")).doesNotContain("never asked for");
    }

    private String mapOf(String url) {
        String code = trial.server().get(url).body();
        return trial.server()
                .get(code.substring(code.lastIndexOf("sourceMappingURL=") + "sourceMappingURL=".length())
                        .strip())
                .body();
    }
}
