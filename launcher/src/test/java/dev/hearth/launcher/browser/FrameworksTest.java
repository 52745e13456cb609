package dev.hearth.launcher.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.launcher.trial.BothDeliveries;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.EngineChoice;
import dev.hearth.protocol.settings.PackMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class FrameworksTest {
    private static final String CLICK = "document.querySelector('button').click()";

    @RegisterExtension
    final Trial trial = new Trial();

    private TinyProject svelteApp() {
        return trial.project().writeAll("""
                --- vite.config.js
                import { svelte } from '@sveltejs/vite-plugin-svelte';
                export default { plugins: [svelte()] };
                --- package.json
                { "type": "module", "dependencies": { "kit": "1" } }
                --- svelte.config.js
                import { vitePreprocess } from '@sveltejs/vite-plugin-svelte';
                export default { vitePlugin: { inspector: true }, preprocess: vitePreprocess() };
                --- main.js
                import { mount } from 'svelte';
                import App from './App.svelte';
                mount(App, { target: root });
                window.result = () => [root.textContent, getComputedStyle(document.querySelector('button')).top];
                --- count.svelte.ts
                export const count: { n: number } = $state({ n: 0 });
                --- _theme.scss
                $gap: 1px;
                --- App.svelte
                <script lang="ts">
                  import { Badge } from 'kit';
                  import { count } from './count.svelte';
                </script>
                <button onclick={() => count.n++}>Old {count.n}</button><Badge />
                <style lang="scss">@use 'theme'; button { top: theme.$gap; }</style>
                --- node_modules/kit/package.json
                { "name": "kit", "type": "module", "exports": { ".": { "svelte": "./index.js" } },
                  "peerDependencies": { "runes": "1" } }
                --- node_modules/kit/index.js
                export { default as Badge } from './Badge.svelte';
                export { mark } from './mark.svelte.js';
                --- node_modules/kit/mark.svelte.js
                import { sign } from 'runes';
                export const mark = $state({ text: sign.text });
                --- node_modules/runes/package.json
                { "name": "runes", "type": "module", "exports": { ".": { "svelte": "./index.js" } } }
                --- node_modules/runes/index.js
                export * from './sign.svelte.js';
                --- node_modules/runes/sign.svelte.js
                export const sign = $state({ text: '!' });
                --- node_modules/kit/Badge.svelte
                <script>import { mark } from './mark.svelte.js';</script>{mark.text}
                """);
    }

    @BothDeliveries
    void svelteWithItsConfigRuneModulesAndAPackageOfComponents(PackMode pack) {
        TinyProject project = svelteApp();
        Tab tab = trial.open(project, pack)
                .sees("['Old 0!', '1px']")
                .run(CLICK)
                .seesHot(() -> project.edit("App.svelte", "Old", "New"), "['New 1!', '1px']")
                .seesHot(() -> project.write("_theme.scss", "$gap: 2px;"), "['New 1!', '2px']");
        assertThat(tab.errors()).isEmpty();
        project.edit(
                "svelte.config.js",
                "vitePreprocess() }",
                "[vitePreprocess(), { markup: ({ content }) => ({ code: content.replace('New', 'Own') }) }] }");
        tab.sees("['Own 1!', '2px']");
        project.edit("App.svelte", "</button>", "</b>");
        trial.server().awaitLog("App.svelte:5:", "does not honour the option vitePlugin.inspector");
    }

    @Test
    void svelteOnGraal() {
        trial.open(svelteApp(), EngineChoice.GRAAL).sees("['Old 0!', '1px']");
    }

    @BothDeliveries
    void preactKeepsStateUntilTheHooksChange(PackMode pack) {
        var project = trial.project().writeAll("""
                --- vite.config.js
                import preact from '@preact/preset-vite';
                export default { plugins: [preact()] };
                --- main.jsx
                import { render } from 'preact';
                import { Counter } from './Counter';
                render(<Counter />, root);
                window.result = () => root.textContent;
                --- useCount.js
                import { useRef, useState } from 'react';
                export function useCount() { return useState(0); }
                --- Counter.jsx
                import { useCount } from './useCount';
                export function Counter() {
                  const [n, set] = useCount();
                  return <button onClick={() => set(n + 1)}>Old {n}</button>;
                }
                """);
        trial.open(project, pack)
                .sees("'Old 0'")
                .run(CLICK)
                .seesHot(() -> project.edit("Counter.jsx", "Old", "New"), "'New 1'")
                .seesHot(() -> project.edit("useCount.js", "return", "useRef(); return"), "'New 0'");
    }

    @Test
    void babelRunsTheProjectsPluginsAndNoticesAnEditToOne() {
        var project = trial.project().writeAll("""
                --- vite.config.js
                import react from '@vitejs/plugin-react';
                export default { plugins: [react({ babel: { plugins: ['@emotion/babel-plugin', './shout.cjs'] } })] };
                --- shout.cjs
                module.exports = () => ({ visitor: { JSXText({ node }) { node.value += '!'; delete node.extra; } } });
                --- main.tsx
                import { createRoot } from 'react-dom/client';
                const box: HTMLElement = document.getElementById('root')!;
                createRoot(box).render(<b>hi</b>);
                window.result = () => box.textContent;
                """);
        Tab tab = trial.open(project, PackMode.NEVER).sees("'hi!'");
        project.edit("shout.cjs", "'!'", "'?!'");
        tab.sees("'hi?!'");
    }
}
