// The options of the build for old browsers, checked, with their defaults, and with their queries answered.
const { log } = require('../channel.js');
const { Fault } = require('../faults.js');
const { inlineScripts } = require('./inline-scripts.js');

const USUAL_TARGETS = 'last 2 versions and not dead, > 0.3%, Firefox ESR';
/** The first versions that have `import.meta.resolve`, by which a page tells a modern browser. */
const USUAL_MODERN_TARGETS = 'edge>=105, firefox>=106, chrome>=105, safari>=16.4, ios_saf>=16.4';
/** browserslist's names for the browsers that esbuild knows. @type {Record<string, string>} */
const ESBUILD_NAMES = {
  chrome: 'chrome',
  edge: 'edge',
  firefox: 'firefox',
  safari: 'safari',
  ios_saf: 'ios',
  opera: 'opera',
};
const VERSIONED = ['@babel/core', '@babel/preset-env', 'babel-plugin-polyfill-corejs3', 'core-js'];
const FLAGS = { renderLegacyChunks: true, renderModernChunks: true, externalSystemJS: false };
const LISTS = ['polyfills', 'modernPolyfills', 'additionalLegacyPolyfills', 'additionalModernPolyfills'];
const OPTIONS = ['targets', 'modernTargets', ...LISTS, ...Object.keys(FLAGS)];

/** @param {any} written a query, a list of them, or each browser's oldest version @param {string} option @param {string} root @returns {string[]} */
function browsersOf(written, option, root) {
  const isTable = typeof written === 'object' && !Array.isArray(written);
  const query = isTable
    ? Object.entries(written).flatMap(([name, version]) => (name === 'browsers' ? version : `${name} >= ${version}`))
    : written;
  try {
    return require('browserslist')(query, { path: root });
  } catch (/** @type {any} */ error) {
    throw new Fault(`the option ${option} is no browserslist query: ${error.message}`, {
      fix: 'write one such as "defaults, not IE 11".',
    });
  }
}

/** The oldest version of each. @param {string[]} browsers */
function esbuildTargets(browsers) {
  /** @type {Map<string, string>} */
  const oldest = new Map();
  for (const [name, range] of browsers.map((browser) => browser.split(' '))) {
    const version = range.split('-')[0];
    const known = oldest.get(ESBUILD_NAMES[name]);
    if (ESBUILD_NAMES[name] && /^\d/.test(version) && (!known || Number.parseFloat(version) < Number.parseFloat(known)))
      oldest.set(ESBUILD_NAMES[name], version);
  }
  return [...oldest].map(([name, version]) => name + version);
}

/**
 * `browsers` and `modernBrowsers` are in browserslist's spelling, and `syntaxTargets` in esbuild's; that is empty
 * where `build.target` stands. `detectLegacy` and `detectModern` say whether the code is searched for polyfills.
 * @param {{ root: string, options: any }} request
 */
function plan({ root, options }) {
  for (const name of Object.keys(options).filter((option) => !OPTIONS.includes(option)))
    log('once', `Hearth does not honour the option build.legacy.${name}`);
  const flags = Object.fromEntries(
    Object.entries(FLAGS).map(([name, usual]) => [name, Boolean(options[name] ?? usual)]),
  );
  if (!flags.renderLegacyChunks && !flags.renderModernChunks)
    throw new Fault('renderLegacyChunks and renderModernChunks are both false', { fix: 'leave one of them on.' });
  const browserslist = require('browserslist');
  browserslist.clearCaches();
  const targets = options.targets ?? browserslist.loadConfig({ path: root }) ?? USUAL_TARGETS;
  const modernBrowsers = browsersOf(options.modernTargets ?? USUAL_MODERN_TARGETS, 'modernTargets', root);
  return {
    ...flags,
    ...Object.fromEntries(LISTS.map((name) => [name, Array.isArray(options[name]) ? options[name] : []])),
    browsers: browsersOf(targets, 'targets', root),
    modernBrowsers,
    syntaxTargets: options.modernTargets || flags.renderLegacyChunks ? esbuildTargets(modernBrowsers) : [],
    detectLegacy: (options.polyfills ?? true) === true,
    detectModern: options.modernPolyfills === true,
    versions: VERSIONED.map((name) => `${name} ${require(`${name}/package.json`).version}`).join(', '),
    scripts: inlineScripts(),
  };
}

module.exports = { plan, OPTIONS };
