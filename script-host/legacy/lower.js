// One chunk through Babel: its syntax lowered for some browsers, and the polyfills that it needs there.
const { answer: showLife } = require('../pulse.js');

const FUNCTIONS_BETWEEN_SIGNS_OF_LIFE = 500;

/** A large chunk keeps Babel busy for longer than the server waits on a silent engine. */
function signsOfLife() {
  let seen = 0;
  return { visitor: { Function: () => void (++seen % FUNCTIONS_BETWEEN_SIGNS_OF_LIFE || showLife()) } };
}

/** @param {{ code: string, browsers: string[], form: 'SYSTEM_MODULE' | 'SCRIPT' | 'UNCHANGED', wantsMap: boolean }} chunk */
function lower({ code, browsers, form, wantsMap }) {
  /** @type {Set<string>} */
  const polyfills = new Set();
  const detection = {
    method: 'usage-global',
    version: require('core-js/package.json').version,
    // The chunk imports none of them: they all go in one script that loads before it.
    shouldInjectPolyfill(/** @type {string} */ name, /** @type {boolean} */ isNeeded) {
      if (isNeeded) polyfills.add(name);
      return false;
    },
  };
  const syntax = { modules: form === 'SYSTEM_MODULE' && 'systemjs', bugfixes: true };
  const result = require('@babel/core').transformSync(code, {
    babelrc: false,
    configFile: false,
    browserslistConfigFile: false,
    targets: browsers,
    sourceType: form === 'SCRIPT' ? 'script' : 'module',
    compact: false,
    highlightCode: false,
    code: form !== 'UNCHANGED',
    sourceMaps: wantsMap,
    plugins: [signsOfLife, [require('babel-plugin-polyfill-corejs3'), detection]],
    presets: form === 'UNCHANGED' ? [] : [[require('@babel/preset-env'), syntax]],
  });
  const map = result.map && { version: 3, sources: [''], names: result.map.names, mappings: result.map.mappings };
  return { code: result.code ?? '', map: map ? JSON.stringify(map) : '', polyfills: [...polyfills].join('\n') };
}

module.exports = { lower };
