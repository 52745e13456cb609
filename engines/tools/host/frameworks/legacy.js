// Stands in for @vitejs/plugin-legacy, whose options matter only to a production build.
const { asDefault, marker } = require('./built-in.js');

const honoured = [
  'targets',
  'modernTargets',
  'polyfills',
  'modernPolyfills',
  'additionalLegacyPolyfills',
  'additionalModernPolyfills',
  'renderLegacyChunks',
  'renderModernChunks',
  'externalSystemJS',
];

/** @param {object} [options] */
function legacy(options = {}) {
  const implied = { define: { 'import.meta.env.LEGACY': false } };
  return [marker({ name: 'legacy', pluginName: 'vite:legacy-config', honoured, implied }, options)];
}

module.exports = asDefault(legacy);
