// Stands in for @sveltejs/vite-plugin-svelte.
const { marker } = require('./built-in.js');

const honoured = ['compilerOptions', 'preprocess', 'extensions', 'configFile', 'onwarn', 'emitCss'];
const resolve = {
  conditions: ['svelte', 'module', 'browser', 'development|production'],
  mainFields: ['svelte', 'browser', 'module', 'jsnext:main', 'jsnext', 'main'],
  dedupe: ['svelte'],
};

/** @param {object} [options] */
function svelte(options = {}) {
  return [marker({ name: 'svelte', pluginName: 'vite-plugin-svelte', honoured, implied: { resolve } }, options)];
}

/** Plain data, so that a config that uses it can be cached; the Svelte step gives it its functions. */
function vitePreprocess({ script = false, style = true } = {}) {
  return { builtInPreprocess: { script, style: style !== false } };
}

module.exports = { svelte, vitePreprocess };
