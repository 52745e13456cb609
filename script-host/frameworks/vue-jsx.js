// Stands in for @vitejs/plugin-vue-jsx.
const { asDefault, marker } = require('./built-in.js');
const { vueConfig } = require('./vue.js');

const honoured = [
  'babelPlugins',
  'defineComponentName',
  'transformOn',
  'optimize',
  'isCustomElement',
  'mergeProps',
  'enableObjectSlots',
  'pragma',
  'resolveType',
];

/** @param {object} [options] */
function vueJsx(options = {}) {
  // Vue's own plugin may have set the flags, so these are left out and Vue takes its defaults.
  return marker(
    { name: 'vue-jsx', pluginName: 'vite:vue-jsx', honoured, implied: { resolve: vueConfig().resolve } },
    options,
  );
}

module.exports = asDefault(vueJsx);
