package dev.hearth.launcher.build;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.launcher.trial.BuiltProject;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class LibraryBuildTest {
    @RegisterExtension
    final Trial trial = new Trial();

    @Test
    void aLibrarysEntriesKeepTheirFirstLinesAndItsOutputsMayNest() {
        TinyProject project = trial.project().writeAll("""
                --- vite.config.js
                import fs from 'node:fs';
                export default { build: { lib: { entry: ['a.js', 'b.js'] }, rollupOptions: { external: [/node_modules/],
                  output: [{ dir: 'dist/es' }, { dir: 'dist', format: 'cjs' }] } },
                  plugins: [{ name: 'report', generateBundle() { fs.writeFileSync('dist/report.txt', ''); } }] };
                --- a.js
                'use client'; export { count as a } from './shared.js';
                --- b.js
                #!/usr/bin/env node
                export { count as b } from './shared.js';
                --- shared.js
                import dayjs from 'dayjs'; export const count = dayjs().year();
                --- dist/old.js
                old
                """);
        BuiltProject.of(project);

        BuiltProject built = BuiltProject.of(project);

        String shared = built.name("es/shared-.*").substring("es/".length());
        assertThat(built.text("es/a.js")).startsWith("\"use client\";").contains(shared);
        assertThat(built.text("b.cjs")).startsWith("#!/usr/bin/env node\n");
        assertThat(built.text("es/shared-.*")).contains("from \"dayjs\"");
        assertThat(built.files()).containsKey("report.txt").doesNotContainKey("old.js");
    }

    @Test
    void aLibraryWorksAsAModuleAsCommonJsAndAsAGlobal() {
        TinyProject project = trial.project().writeAll("""
                --- vite.config.js
                export default { build: {
                  lib: { entry: 'src/index.ts', name: 'Shop.Prices', formats: ['es', 'cjs', 'umd', 'iife'] },
                  rollupOptions: { external: ['rates'], output: { globals: { rates: 'Rates' } } } } };
                --- src/index.ts
                import { tax } from 'rates'; import viaRequire from './old.cjs'; import './look.css';
                export const gross = (net: number) => net * tax + viaRequire();
                export const mode = () => process.env.NODE_ENV;
                --- src/old.cjs
                module.exports = () => require('rates').tax;
                --- src/look.css
                a { top: 0 }
                --- public/rates.js
                export const tax = 2;
                --- public/index.html
                <script type="importmap">{ "imports": { "rates": "/rates.js" } }</script>
                <script>window.Rates = { tax: 3 };</script><script src="/app.iife.js"></script>
                <script type="module">
                  import { gross } from '/app.js';
                  const load = async (file) => {
                    const module = { exports: {} };
                    const run = new Function('module', 'exports', 'require', await (await fetch(file)).text());
                    run(module, module.exports, () => ({ tax: 4 }));
                    return module.exports.gross(10);
                  };
                  window.result = [gross(10), Shop.Prices.gross(10), await load('/app.cjs'),
                    await load('/app.umd.cjs')];
                </script>
                """);

        BuiltProject built = BuiltProject.of(project);

        built.open(trial).sees("[22, 33, 44, 44]");
        assertThat(built.text("app.js")).contains("process.env.NODE_ENV");
        assertThat(built.text("app.css")).isEqualTo("a{top:0}\n");
    }
}
