// The frameworks' plugins for a config that Vite runs. Each is a promise of the project's own copy, which Vite awaits.
const { findInstalled, importInstalled, requireInstalled } = require('../vite/installed.js');

const SVELTE = '@sveltejs/vite-plugin-svelte';

/** @param {string} name the package's @param {string} [exported] */
function published(name, exported = 'default') {
  return (/** @type {object} */ options) => {
    const plugin = (async () => (await importInstalled(name, 'Outside Hearth, this config'))[exported](options))();
    // Vite reports the failure when it awaits the plugin, and a script that only reads the config never does.
    plugin.catch(() => {});
    return plugin;
  };
}

/**
 * A script that only reads the config finds the plugin's name and the rest on the promise.
 * @param {(options: object) => Promise<unknown>} onVite @param {Function} builtIn
 */
function withOwnFields(onVite, builtIn) {
  return (/** @type {object} */ options) => Object.assign(onVite(options), builtIn(options));
}

/** Vite compiles JSX by itself, so a test needs no package for it. @param {string} name @param {string} library */
function jsxPlugin(name, library) {
  return (/** @type {any} */ options = {}) => {
    if (options.babel || findInstalled(name)) return published(name)(options);
    const { jsxRuntime: runtime = 'automatic', jsxImportSource: importSource = library } = options;
    const { resolve } = [require(`./${library}.js`)(options)].flat()[0].builtIn;
    /** @this {any} */
    function config() {
      const esbuild = { jsx: runtime === 'classic' ? 'transform' : runtime, jsxImportSource: importSource };
      return { resolve, ...(this?.meta?.rolldownVersion ? { oxc: { jsx: { runtime, importSource } } } : { esbuild }) };
    }
    return [{ name: `hearth:${library}`, config }];
  };
}

const react = jsxPlugin('@vitejs/plugin-react', 'react');

module.exports = {
  legacy: Object.assign(published('@vitejs/plugin-legacy'), { cspHashes: require('./legacy.js').cspHashes }),
  preact: jsxPlugin('@preact/preset-vite', 'preact'),
  react: Object.assign(react, { reactCompilerPreset: require('./react.js').reactCompilerPreset }),
  svelte: withOwnFields(published(SVELTE, 'svelte'), require('./svelte.js').svelte),
  vitePreprocess: (/** @type {object} */ options) =>
    findInstalled(SVELTE) ? requireInstalled(SVELTE, 'vitePreprocess').vitePreprocess(options) : {},
  vue: withOwnFields(published('@vitejs/plugin-vue'), require('./vue.js')),
  vueJsx: withOwnFields(published('@vitejs/plugin-vue-jsx'), require('./vue-jsx.js')),
};
