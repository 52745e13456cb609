// What `import … from 'hearth/frameworks'` gives: the built-in plugins, for a project that has none of Vite's packages.
// Vitest and Storybook run the same config on Vite, and there each is the plugin that it stands for.
if (!('hearthBoot' in globalThis)) require('../node/shipped-packages.js');
const { platform } = require('../platform.js');

/** @type {Record<string, any>} */
const plugins = platform.name
  ? {
      legacy: require('./legacy.js'),
      preact: require('./preact.js'),
      react: require('./react.js'),
      ...require('./svelte.js'),
      vue: require('./vue.js'),
      vueJsx: require('./vue-jsx.js'),
    }
  : require('./on-vite.js');
const { legacy, preact, react, svelte, vitePreprocess, vue, vueJsx } = plugins;

module.exports = { legacy, preact, react, svelte, vitePreprocess, vue, vueJsx };
