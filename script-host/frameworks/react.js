// Stands in for React's plugin, in its Babel, SWC and Oxc flavours.
const { KNOWN_PRESET } = require('../grades/profiles.js');
const { asDefault, marker } = require('./built-in.js');

/** @param {any} [options] */
function react(options = {}) {
  const esbuild = {
    jsx: options.jsxRuntime === 'classic' ? 'transform' : 'automatic',
    jsxImportSource: options.jsxImportSource,
  };
  const implied = { esbuild, resolve: { dedupe: ['react', 'react-dom'] } };
  const honoured = ['babel', 'jsxRuntime', 'jsxImportSource', 'devTarget'];
  return [marker({ name: 'react', pluginName: 'vite:react-babel', honoured, implied }, options)];
}

/** The preset that `@rolldown/plugin-babel` takes, for the React Compiler. @param {object} [options] */
function reactCompilerPreset(options = {}) {
  return {
    preset: () => ({ plugins: [['babel-plugin-react-compiler', options]] }),
    rolldown: {},
    [KNOWN_PRESET]: true,
  };
}

module.exports = asDefault(react);
module.exports.reactCompilerPreset = reactCompilerPreset;
