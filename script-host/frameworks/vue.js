// Stands in for @vitejs/plugin-vue.
const { toRegExps } = require('../vite/filter.js');
const { asDefault, marker } = require('./built-in.js');

/** The flags that Vue's build for bundlers reads. @param {any} [features] */
function vueConfig(features = {}) {
  const define = {
    __VUE_OPTIONS_API__: features.optionsAPI ?? true,
    __VUE_PROD_DEVTOOLS__: features.prodDevtools ?? false,
    __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: features.prodHydrationMismatchDetails ?? false,
  };
  return { define, resolve: { dedupe: ['vue'] } };
}

/** @param {any} [options] */
function vue(options = {}) {
  const chosen = options.features?.customElement ?? options.customElement ?? /\.ce\.vue$/;
  const customElement = chosen === true ? [/./] : toRegExps(chosen || []);
  const honoured = ['script', 'template', 'style', 'features', 'customElement'];
  const framework = { name: 'vue', pluginName: 'vite:vue', honoured, implied: vueConfig(options.features) };
  const plugin = marker(framework, { ...options, customElement });
  return { ...plugin, api: apiOf(plugin.builtIn.frameworks.vue) };
}

/** Other plugins change the options here, and take Vue's compiler. @param {object} options what the server will read */
function apiOf(options) {
  const config = () => require('../plugins/container.js').container.config;
  const root = () => config()?.root ?? process.cwd();
  /** @type {Record<string, () => unknown>} */
  const derived = {
    root,
    isProduction: () => config()?.isProduction ?? process.env.NODE_ENV === 'production',
    compiler: () => require('node:module').createRequire(`${root()}/`)('vue/compiler-sfc'),
  };
  for (const [name, get] of Object.entries(derived)) Object.defineProperty(options, name, { get, set() {} });
  return {
    version: '6.0.0',
    get options() {
      return options;
    },
    set options(given) {
      Object.assign(options, given);
    },
  };
}

/** @param {string} id */
function parseVueRequest(id) {
  const [filename, search] = id.split('?', 2);
  const query = [...new URLSearchParams(search)].map(([name, value]) => [
    name,
    name === 'index' ? Number(value) : value || true,
  ]);
  return { filename, query: Object.fromEntries(query) };
}

module.exports = asDefault(vue);
module.exports.parseVueRequest = parseVueRequest;
module.exports.vueConfig = vueConfig;
