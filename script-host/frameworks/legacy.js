// Stands in for @vitejs/plugin-legacy, whose options matter only to a production build.
const { cspHashes } = require('../legacy/inline-scripts.js');
const { OPTIONS: honoured } = require('../legacy/plan.js');
const { asDefault, marker } = require('./built-in.js');

/** @param {object} [options] */
function legacy(options = {}) {
  const implied = { define: { 'import.meta.env.LEGACY': false } };
  return [marker({ name: 'legacy', pluginName: 'vite:legacy-config', honoured, implied }, options)];
}

module.exports = asDefault(legacy);
module.exports.cspHashes = cspHashes();
