// The published plugins of the apps that have some, and what each panel uses of them.

const ICONS = 10;

export const PLUGINS = {
  react: {
    imports: `import babel from '@rolldown/plugin-babel';
import tailwind from '@tailwindcss/vite';
import { reactCompilerPreset } from '@vitejs/plugin-react';
import svgr from 'vite-plugin-svgr';`,
    calls: 'babel({ presets: [reactCompilerPreset()] }), tailwind(), svgr()',
    entry: "import './utilities.css';",
    files: Object.fromEntries([
      ['src/utilities.css', "@import 'tailwindcss' source('.');"],
      ...Array.from({ length: ICONS }, (_, n) => [`src/icons/${n}.svg`, `<svg><rect width="${n}" height="9"/></svg>`]),
    ]),
    /** @param {string} panel @param {number} index */
    adapt: (panel, index) =>
      `import Icon from '../../icons/${index % ICONS}.svg?react';\n${panel}`
        .replace('className="panel ', `className="panel px-${index % 16} `)
        .replace('</h3>', '</h3><Icon />'),
  },
  vue: {
    imports: `import { presetWind3 } from 'unocss';
import uno from 'unocss/vite';
import autoImport from 'unplugin-auto-import/vite';
import components from 'unplugin-vue-components/vite';`,
    calls: `uno({ presets: [presetWind3()] }), autoImport({ imports: ['vue'], dts: false }),
  components({ dirs: ['src/shared'], dts: false })`,
    entry: "import 'virtual:uno.css';",
    files: { 'src/shared/Badge.vue': '<template><b class="rounded">new</b></template>' },
    /** @param {string} panel @param {number} index */
    adapt: (panel, index) =>
      panel
        .replace("import { computed, ref } from 'vue';\n", '')
        .replace('class="panel"', `class="panel px-${index % 16}"`)
        .replace('</h3>', '</h3><Badge />'),
  },
};
