package dev.hearth.launcher.browser;

import dev.hearth.launcher.trial.BothDeliveries;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.EngineChoice;
import dev.hearth.protocol.settings.PackMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Plugins from npm, as they are published. The table in docs/plugins.md follows from which engines are tried here. */
class PublishedPluginsTest {
    @RegisterExtension
    final Trial trial = new Trial();

    @BothDeliveries
    void autoImportsComponentsAndTailwindInAVueApp(PackMode pack) {
        var project = trial.project().writeAll("""
                --- vite.config.ts
                import tailwind from '@tailwindcss/vite';
                import vue from '@vitejs/plugin-vue';
                import AutoImport from 'unplugin-auto-import/vite';
                import Components from 'unplugin-vue-components/vite';
                export default { plugins: [vue(), tailwind(), AutoImport({ imports: ['vue'] }), Components()] };
                --- .gitignore
                .cache
                --- main.ts
                import './app.css';
                import App from './src/App.vue';
                createApp(App).mount('#root');
                window.result = () => [root.textContent, getComputedStyle(document.querySelector('p')).paddingTop];
                --- app.css
                @import 'tailwindcss';
                --- src/App.vue
                <script setup lang="ts">const word = ref('auto');</script>
                <template><p class="pt-2">{{ word }} <First /></p></template>
                --- src/components/First.vue
                <template>first</template>
                """);
        Tab tab = trial.open(project, pack)
                .sees("['auto first', '8px']")
                .seesHot(() -> project.edit("src/App.vue", "pt-2", "pt-5"), "['auto first', '20px']");
        project.write("src/components/Second.vue", "<template>second</template>")
                .edit("src/App.vue", "First", "Second");
        tab.sees("['auto second', '20px']");
    }

    @BothDeliveries
    void svgrAndMdxInAReactApp(PackMode pack) {
        var project = trial.project().writeAll("""
                --- vite.config.js
                import mdx from '@mdx-js/rollup';
                import react from '@vitejs/plugin-react';
                import svgr from 'vite-plugin-svgr';
                export default { plugins: [{ enforce: 'pre', ...mdx() }, react(), svgr()] };
                --- main.jsx
                import { createRoot } from 'react-dom/client';
                import Icon from './icon.svg?react';
                import Notes from './notes.mdx';
                createRoot(root).render(<><Icon id="given" /><Notes /></>);
                window.result = () => [document.querySelector('circle')?.parentNode.id,
                  document.querySelector('h1')?.textContent];
                --- icon.svg
                <svg xmlns="http://www.w3.org/2000/svg"><circle r="2"/></svg>
                --- notes.mdx
                # Sum {1 + 1}
                """);
        Tab tab = trial.open(project, pack).sees("['given', 'Sum 2']");
        project.edit("notes.mdx", "1 + 1", "1 + 2");
        tab.sees("['given', 'Sum 3']");
    }

    @ParameterizedTest
    @EnumSource(names = {"NODE", "GRAAL"})
    void rollupPluginsAndTsconfigPaths(EngineChoice engine) {
        var project = trial.project().writeAll("""
                --- vite.config.js
                import alias from '@rollup/plugin-alias';
                import replace from '@rollup/plugin-replace';
                import virtual from '@rollup/plugin-virtual';
                import yaml from '@rollup/plugin-yaml';
                import paths from 'vite-tsconfig-paths';
                export default { resolve: { tsconfigPaths: false }, plugins: [
                  paths(), yaml(), replace({ THE_WORD: '"replaced"', preventAssignment: true }),
                  alias({ entries: { sizes: '/sizes.yaml' } }), virtual({ made: 'export default "made";' }),
                ] };
                --- tsconfig.json
                { "compilerOptions": { "paths": { "@lib/*": ["./src/lib/*"] } } }
                --- main.ts
                import two from '@lib/two'; import sizes from 'sizes'; import made from 'made';
                window.result = [two, sizes, made, THE_WORD];
                --- src/lib/two.ts
                export default 2;
                --- sizes.yaml
                [1, 2]
                """);
        trial.open(project, engine).sees("[2, [1, 2], 'made', 'replaced']");
    }

    @Test
    void importMapsAndRollupPluginsUnderWebDevServer() {
        var project = trial.project().writeAll("""
                --- web-dev-server.config.mjs
                import replace from '@rollup/plugin-replace';
                import virtual from '@rollup/plugin-virtual';
                import { importMapsPlugin } from '@web/dev-server-import-maps';
                import { fromRollup } from '@web/dev-server-rollup';
                export default { plugins: [
                  importMapsPlugin({ inject: { importMap: { imports: { mapped: '/real.js' } } } }),
                  fromRollup(replace)({ THE_WORD: '"replaced"', preventAssignment: true }),
                  fromRollup(virtual)({ made: 'export default "made";' }),
                ] };
                --- index.html
                <html><head></head><body><script type="module" src="./main.js"></script></body></html>
                --- main.js
                import mapped from 'mapped'; import made from 'made';
                window.result = [mapped, made, THE_WORD];
                --- real.js
                export default 'real';
                """);
        trial.open(project, PackMode.ALWAYS).sees("['real', 'made', 'replaced']");
    }
}
