// Stands in for React's plugin, in its Babel, SWC and Oxc flavours.
const { KNOWN_PRESET } = require('../grades/profiles.js');
const { asDefault, marker } = require('./built-in.js');
const { codeFilterFor, reactCompiler, runtimeFor } = require('./react-compiler.js');

/** @param {any} [options] */
function react(options = {}) {
  const esbuild = {
    jsx: options.jsxRuntime === 'classic' ? 'transform' : 'automatic',
    jsxImportSource: options.jsxImportSource,
  };
  const implied = { esbuild, resolve: { dedupe: ['react', 'react-dom'] } };
  const honoured = ['babel', 'jsxRuntime', 'jsxImportSource', 'devTarget'];
  const { compiler, ...own } = options;
  const plugin = marker({ name: 'react', pluginName: 'vite:react-babel', honoured, implied }, own);
  return compiler ? [reactCompiler(options), plugin] : [plugin];
}

/** The preset that `@rolldown/plugin-babel` takes, for the React Compiler. @param {object} [options] */
function reactCompilerPreset(options = {}) {
  return {
    preset: () => ({ plugins: [['babel-plugin-react-compiler', options]] }),
    rolldown: { filter: { code: codeFilterFor(options) }, optimizeDeps: { include: [runtimeFor(options)] } },
    [KNOWN_PRESET]: true,
  };
}

module.exports = asDefault(react);
module.exports.reactCompilerPreset = reactCompilerPreset;
