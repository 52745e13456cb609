// Stands in for @preact/preset-vite.
const { asDefault, marker } = require('./built-in.js');

const REACT_ALIASES = {
  'react-dom/test-utils': 'preact/test-utils',
  'react-dom': 'preact/compat',
  'react/jsx-runtime': 'preact/jsx-runtime',
  'react/jsx-dev-runtime': 'preact/jsx-runtime',
  react: 'preact/compat',
};
const honoured = ['babel', 'jsxImportSource', 'reactAliasesEnabled', 'prefreshEnabled'];

/** @param {any} [options] */
function preact(options = {}) {
  const implied = {
    esbuild: { jsx: 'automatic', jsxImportSource: options.jsxImportSource ?? 'preact' },
    resolve: { alias: options.reactAliasesEnabled === false ? {} : REACT_ALIASES, dedupe: ['preact'] },
  };
  return [marker({ name: 'preact', pluginName: 'vite:preact-jsx', honoured, implied }, options)];
}

module.exports = asDefault(preact);
module.exports.preact = preact;
