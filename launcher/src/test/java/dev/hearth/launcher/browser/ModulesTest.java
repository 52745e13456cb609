package dev.hearth.launcher.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.launcher.trial.BothDeliveries;
import dev.hearth.launcher.trial.Delivery;
import dev.hearth.launcher.trial.EveryDelivery;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.PackMode;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What the language promises of modules, which a page must see in packs as it does natively. */
class ModulesTest {
    @RegisterExtension
    final Trial trial = new Trial();

    @EveryDelivery
    void importsAreLiveAndNothingThatLooksLikeOneIsTouched(Delivery delivery) {
        var project = trial.project().write("lib.js", """
                        export let count = 0;
                        export const bump = () => ++count;
                        export function receiver() { return typeof this; }
                        export const of = (x) => [x], get = 'got', async = (x) => x + 1,
                          tag = function () { return typeof this; };
                        export class Base { kind = 'base'; }
                        export { count as "odd name" };
                        """).write("main.js", """
                        import { count, bump, receiver, of, get, async, tag, Base, "odd name" as odd } from './lib.js';
                        bump();
                        const shadow = (count) => ({ count }).count;
                        const object = { count, get bump() { return get; }, of() { return of(1);
                        }, [get]: count ? count : 0 };
                        class Box extends Base { count = count; static get = get; async of() {} }
                        let seen = 0;
                        count: for (const x of of(5)) { switch (1) { case count: seen = x; break count; } }
                        window.result = [count, odd, shadow(7), object, object.of(), new Box(), Box.get, seen,
                          receiver(),
                          receiver?.(), tag`x`, async(1), await (async () => `${count}`)(), typeof this];
                        """);
        trial.open(project, delivery).sees("""
                [1, 1, 7, {'count':1,'bump':'got','got':1}, [1], {'kind':'base','count':1}, 'got', 5, 'undefined',
                 'undefined', 'undefined', 2, '1', 'undefined']""");
    }

    @BothDeliveries
    void namespacesAreSortedFrozenAndWithoutAmbiguousNames(PackMode pack) {
        var project = trial.project()
                .write("a.js", "export const clash = 1, z = 1; export { same } from './c.js'; export default 1;")
                .write("b.js", "export const clash = 2, b = 1; export * from './c.js';")
                .write("c.js", "export const same = 1;")
                .write("all.js", "export * from './a.js'; export * from './b.js';")
                .write("main.js", """
                        import * as all from './all.js';
                        const again = await import(['./all', 'js'].join('.'));
                        window.result = [Object.keys(all), String(all[Symbol.toStringTag]), Object.isExtensible(all),
                          again === all];
                        """);
        trial.open(project, pack).sees("[['b','same','z'], 'Module', false, true]");
    }

    @BothDeliveries
    void aMissingExportFailsBeforeAnythingRuns(PackMode pack) {
        var project = trial.project()
                .write("effect.js", "window.ran = true; export const there = 1;")
                .write("lazy.js", "import { absent } from './effect.js'; absent();")
                .write(
                        "main.js",
                        "window.result = await import('./lazy.js').catch((error) => [error.name, !!window.ran]);");
        trial.open(project, pack).sees("['SyntaxError', false]");
    }

    @BothDeliveries
    void scriptsRunInOrderBeforeTheDocumentIsReady(PackMode pack) {
        var project = trial.project()
                .write("log.js", "export const log = window.result = [];")
                .write(
                        "one.js",
                        "import { log } from './log.js'; import 'dayjs'; log.push('one'); throw new Error('mine');")
                .write("index.html", """
                        <!-- <script type="module" src="/commented.js"></script> -->
                        <script type="module" src="./one.js"></script>
                        <script type="module">
                          import { log } from './log.js';
                          log.push('two');
                          addEventListener('DOMContentLoaded', () => log.push('ready'));
                        </script>
                        """);
        assertThat(trial.open(project, pack).sees("['one','two','ready']").errors())
                .singleElement()
                .asString()
                .contains("mine");
    }

    @BothDeliveries
    void evalSeesImportsAndOtherServersModulesLoad(PackMode pack) {
        var project = trial.project()
                .write("word.js", "export const word = 'seen';")
                .write("public/plain.js", "export default 'public';")
                .write("main.js", """
                        import { word } from './word.js';
                        import far from 'data:text/javascript,export default 7';
                        const url = '/plain.js';
                        window.result = [eval('word'), ((word) => eval('word'))('own'), far,
                          (await import(url)).default];
                        """);
        trial.open(project, pack).sees("['seen', 'own', 7, 'public']");
    }

    /** The browser's own loader is the reference. */
    @Test
    void packsRunRandomGraphsAsTheBrowserDoes() {
        var random = new Random(Long.getLong("seed", 20));
        var project = trial.project();
        int graphs = 60;
        for (int graph = 0; graph < graphs; graph++) {
            int size = 2 + random.nextInt(6);
            for (int module = 0; module < size; module++) {
                project.write("g" + graph + "/m" + module + ".js", randomModule(random, module, size));
            }
        }
        project.write("main.js", """
                const logs = [];
                for (let graph = 0; graph < %d; graph++) {
                  logs.push(window.log = []);
                  await import(`./g${graph}/m0.js`).then((m) => log.push(Object.keys(m)),
                    (error) => log.push(error.message));
                  await new Promise((done) => setTimeout(done, 10));
                }
                window.logs = JSON.stringify(logs);
                window.result = 'done';
                """.formatted(graphs));
        Object natively =
                trial.open(project, PackMode.NEVER).sees("'done'").page().evaluate("logs");
        Object packed =
                trial.open(project, PackMode.ALWAYS).sees("'done'").page().evaluate("logs");
        assertThat(natively.toString()).contains("resumes", "unset", "fails");
        assertThat(packed).isEqualTo(natively);
    }

    private static String randomModule(Random random, int self, int size) {
        var imports = new StringBuilder();
        var body = new StringBuilder("log.push('%d starts');\n".formatted(self));
        for (int i = random.nextInt(3) + (self == 0 ? 1 : 0); i > 0; i--) {
            int other = random.nextInt(size);
            imports.append("import { value as v%d, hoisted as h%d } from './m%d.js';\n".formatted(i, i, other));
            imports.append(random.nextInt(3) == 0 ? "export * from './m%d.js';\n".formatted(other) : "");
            body.append("try { log.push([h%d(), v%d]); } catch { log.push('unset'); }\n".formatted(i, i));
        }
        if (random.nextInt(3) == 0) {
            body.append("await new Promise((done) => setTimeout(done)); log.push('%d resumes');\n".formatted(self));
        }
        if (random.nextInt(25) == 0) {
            body.append("if (log) throw new Error('%d fails');\n".formatted(self));
        }
        return imports
                + body.toString()
                + "export let value = %d, only%d; export function hoisted() { return %d; }".formatted(self, self, self);
    }
}
