// The apps that are timed: feature folders of twenty panels each, with a barrel, a shared hook and stylesheets.
import fs from 'node:fs';
import path from 'node:path';
import { PLUGINS } from './plugins.js';

/** @typedef {{ framework: 'react' | 'vue', size: number, hasPlugins?: boolean }} App */

const PANELS_PER_FEATURE = 20;

/** @param {number} length */
const upTo = (length) => Array.from({ length }, (_, index) => index);

/**
 * @param {number} index
 * @param {string} caption
 */
const reactPanel = (index, caption) => `import { useMemo, useState } from 'react';
import { titleOf } from '../../shared/format';
${index % 5 === 0 ? `import './Panel${index}.css';` : ''}

interface Order { id: number; customer: string; total: number }

export default function Panel${index}({ orders = [] }: { orders?: Order[] }) {
  const [least, setLeast] = useState(0);
  const large = useMemo(() => orders.filter((order) => order.total >= least), [orders, least]);
  return (
    <article className="panel panel${index}">
      <h3 id="caption${index}">${caption}</h3>
      {large.length > 0 && (
        <table onDoubleClick={() => setLeast(least + 10)}>
          <tbody>
            {large.map(({ id, customer, total }) => <tr key={id}><td>{titleOf(customer)}</td><td>{total}</td></tr>)}
          </tbody>
        </table>
      )}
    </article>
  );
}
`;

/**
 * @param {number} index
 * @param {string} caption
 */
const vuePanel = (index, caption) => `<script setup lang="ts">
import { computed, ref } from 'vue';
import { titleOf } from '../../shared/format';

const { orders = [] } = defineProps<{ orders?: { id: number; customer: string; total: number }[] }>();
const least = ref(0);
const large = computed(() => orders.filter((order) => order.total >= least.value));
</script>

<template>
  <article class="panel">
    <h3 id="caption${index}">${caption}</h3>
    <ol v-if="large.length" @dblclick="least += 10">
      <li v-for="order in large" :key="order.id">{{ titleOf(order.customer) }}: {{ order.total }}</li>
    </ol>
  </article>
</template>
${index % 2 ? '' : `<style scoped lang="scss">@use '../../shared/sizes'; h3 { margin: sizes.step(${index % 9}); }</style>`}
`;

const FRAMEWORKS = {
  react: {
    extension: 'tsx',
    panel: reactPanel,
    rsbuildPlugins: ['React'],
    mount: `import { createElement } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
const children = panels.map((panel, key) => createElement(panel, { key }));
flushSync(() => createRoot(document.getElementById('root')!).render(children));`,
  },
  vue: {
    extension: 'vue',
    panel: vuePanel,
    rsbuildPlugins: ['Vue', 'Sass'],
    mount: `import { createApp, h } from 'vue';
createApp({ render: () => panels.map((panel) => h(panel)) }).mount('#root');`,
  },
};

/**
 * @param {string} root
 * @param {string} name
 * @param {string} text
 */
function save(root, name, text) {
  fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
  fs.writeFileSync(path.join(root, name), text);
}

/**
 * @param {string} root
 * @param {App} app
 * @param {number} index
 * @param {string} caption
 */
export function savePanel(root, { framework, hasPlugins }, index, caption) {
  const { extension, panel } = FRAMEWORKS[framework];
  const stem = `src/features/f${Math.floor(index / PANELS_PER_FEATURE)}/Panel${index}`;
  save(
    root,
    `${stem}.${extension}`,
    hasPlugins ? PLUGINS[framework].adapt(panel(index, caption), index) : panel(index, caption),
  );
  return stem;
}

/**
 * The page sets `window.readyAt` once every panel is in the document.
 * @param {string} root
 * @param {App} app
 */
export function writeApp(root, app) {
  const { extension, mount } = FRAMEWORKS[app.framework];
  fs.rmSync(root, { recursive: true, force: true });
  const features = upTo(Math.ceil(app.size / PANELS_PER_FEATURE));
  for (const feature of features) {
    const members = upTo(PANELS_PER_FEATURE)
      .map((offset) => feature * PANELS_PER_FEATURE + offset)
      .filter((index) => index < app.size);
    for (const index of members) {
      const stem = savePanel(root, app, index, 'first');
      if (app.framework === 'react' && index % 5 === 0) save(root, `${stem}.css`, `.panel${index} { color: navy; }`);
    }
    const exports = members.map((index) => `export { default as Panel${index} } from './Panel${index}.${extension}';`);
    save(root, `src/features/f${feature}/index.ts`, exports.join('\n'));
  }
  save(
    root,
    'src/main.ts',
    `${app.hasPlugins ? PLUGINS[app.framework].entry : ''}
${features.map((feature) => `import * as f${feature} from './features/f${feature}';`).join('\n')}
const panels: any[] = [${features.map((feature) => `f${feature}`)}].flatMap(Object.values);
${mount}
if (document.querySelectorAll('.panel').length === ${app.size}) Object.assign(window, { readyAt: Date.now() });`,
  );
  writeSurroundings(root, app);
}

/**
 * @param {string} root
 * @param {App} app
 */
function writeSurroundings(root, { framework, hasPlugins }) {
  const plugins = FRAMEWORKS[framework].rsbuildPlugins;
  const { imports = '', calls = '', files: more = {} } = hasPlugins ? PLUGINS[framework] : {};
  const viteConfig = (/** @type {string} */ options) => `import plugin from '@vitejs/plugin-${framework}';
${imports}
export default { cacheDir: '.cache', plugins: [plugin(), ${calls}], ${options} };`;
  const files = {
    'package.json': '{ "name": "panels", "type": "module" }',
    'tsconfig.json': '{ "compilerOptions": { "target": "ES2022", "jsx": "react-jsx" } }',
    'index.html': '<!doctype html><div id="root"></div><script type="module" src="./src/main.ts"></script>',
    'src/shared/_sizes.scss': '@function step($n) { @return $n * 4px; }',
    'src/shared/format.ts': `import dayjs from 'dayjs';
import { capitalize } from 'lodash-es';
export const titleOf = (name: string) => capitalize(name) + dayjs().format(' YYYY');`,
    ...more,
    '.gitignore': '.cache\n.hub\n',
    'vite.config.js': viteConfig(''),
    'vite.bundled.js': viteConfig('experimental: { bundledDev: true }'),
    'bun.js': `import page from './index.html';
Bun.serve({ development: true, routes: { '/': page }, hostname: '127.0.0.1', port: Number(Bun.argv.at(-1)) });`,
    'rsbuild.config.js': `${plugins.map((name) => `import { plugin${name} } from '@rsbuild/plugin-${name.toLowerCase()}';`).join('\n')}
export default {
  source: { entry: { index: './src/main.ts' } },
  performance: { buildCache: { cacheDirectory: '.cache' } },
  plugins: [${plugins.map((name) => `plugin${name}()`)}],
};`,
  };
  for (const [name, text] of Object.entries(files)) save(root, name, text);
}
