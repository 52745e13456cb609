// Packages that are never loaded, installed or not: each has a module of Hearth's in its place.
const path = require('node:path');

const FILES = {
  vite: 'vite/api.js',
  hearth: 'vite/api.js',
  'hearth/frameworks': 'frameworks/index.js',
  'vitest/config': 'vite/api.js',
  'rolldown-vite': 'vite/api.js',
  '@vitejs/plugin-react': 'frameworks/react.js',
  '@vitejs/plugin-react-oxc': 'frameworks/react.js',
  '@vitejs/plugin-react-swc': 'frameworks/react.js',
  '@vitejs/plugin-vue': 'frameworks/vue.js',
  '@vitejs/plugin-vue-jsx': 'frameworks/vue-jsx.js',
  '@sveltejs/vite-plugin-svelte': 'frameworks/svelte.js',
  '@preact/preset-vite': 'frameworks/preact.js',
  '@vitejs/plugin-legacy': 'frameworks/legacy.js',
  wmr: 'wmr/api.js',
  reboost: 'reboost/api.js',
  '@web/dev-server-rollup': 'web-dev-server/from-rollup.js',
};

const STAND_INS = new Map(Object.entries(FILES).map(([name, file]) => [name, path.join(__dirname, '..', file)]));

module.exports = { STAND_INS };
