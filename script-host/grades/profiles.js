// What is known of published plugins. ProfilesTest holds each profile against the real package.

/**
 * @typedef {object} Profile
 * @property {[number, number]} majors the first and the last major version for which it holds
 * @property {'PURE' | 'STATEFUL' | 'LIVE'} [work] what its load and transform hooks are, if not pure by module.
 *   A stateful plugin's output is cached too, but it must see each module after all, for its next edit or for a file
 *   that it writes. A live one is cheap, and runs whenever a module is compiled.
 * @property {import('../observe/owner.js').Effect[]} [uses] what it does that cannot be observed, and does no harm
 * @property {RegExp} [reads] of all that it reads, what its hooks depend on; by default, everything
 * @property {RegExp} [rereads] the files that it keeps nothing of, so that a read of one belongs to the module in hand
 * @property {Record<string, RegExp>} [ids] for hooks that have no filter of their own, the ids that can concern them
 * @property {RegExp} [gathers] the ids of its virtual modules that are made from all the others. Its `pre`
 *   hooks must be all that gather.
 * @property {boolean} [accumulates] whether it keeps what an earlier version of a module put into an output
 * @property {boolean} [variantsNeedFile] whether it must have seen a file before the same file with a query
 * @property {string[]} [later] the hooks that the page does not need, which wait until it has run
 * @property {(options: any) => boolean} [holdsFor] whether it holds with these options
 */

/** Babel plugins and presets whose output follows from their input and their options. */
const BABEL_PLUGINS =
  /^(@babel\/|@emotion(\/babel-plugin)?$|(babel-plugin-)?(react-compiler|styled-components)$|babel-preset-solid$)/;

/** PostCSS plugins that report what they read, or whose other inputs the PostCSS step notes. */
const POSTCSS_PLUGINS = [
  '@tailwindcss/postcss',
  'autoprefixer',
  'tailwindcss',
  'postcss-import',
  'postcss-nested',
  'postcss-nesting',
  'postcss-simple-vars',
  'postcss-preset-mantine',
];

/** Marks a preset that Hearth's stand-in for React's plugin has made. */
const KNOWN_PRESET = Symbol('known preset');

/** @param {any} [options] Babel's */
function hasOnlyKnownBabelPlugins(options = {}) {
  if (typeof options === 'function' || options.babelrc || options.configFile) return false;
  const isKnown = (/** @type {any} */ item) => {
    const [plugin] = [item].flat();
    return typeof plugin === 'string' ? BABEL_PLUGINS.test(plugin) : !plugin || Boolean(plugin[KNOWN_PRESET]);
  };
  const listed = [...(options.plugins ?? []), ...(options.presets ?? [])];
  return listed.every(isKnown) && (options.overrides ?? []).every(hasOnlyKnownBabelPlugins);
}

/** @type {Profile} */
const UNOCSS = {
  majors: [65, 66],
  work: 'LIVE',
  uses: ['add-on'],
  gathers: /[/\\]__uno(_[^/\\]*)?\.css/,
  ids: { resolveId: /uno/, load: /uno|\.css(\?|$)/ },
  accumulates: true,
};

/** @type {Record<string, Profile>} */
const PROFILES = {
  '@mdx-js/rollup': { majors: [3, 3] },
  '@rolldown/plugin-babel': { majors: [0, 0], uses: ['worker'], holdsFor: hasOnlyKnownBabelPlugins },
  '@rollup/plugin-alias': { majors: [5, 6] },
  '@rollup/plugin-dsv': { majors: [3, 4] },
  '@rollup/plugin-image': { majors: [3, 3] },
  '@rollup/plugin-inject': { majors: [5, 5] },
  '@rollup/plugin-json': { majors: [6, 6] },
  // A function among its values is called for each module, and is mostly there to give the time.
  '@rollup/plugin-replace': {
    majors: [5, 6],
    holdsFor: (options = {}) => !Object.values({ ...options, ...options.values }).some((value) => value?.call),
  },
  '@rollup/plugin-strip': { majors: [3, 3] },
  '@rollup/plugin-virtual': { majors: [3, 3] },
  '@rollup/plugin-yaml': { majors: [4, 5] },
  // It declares what it reads. It is stateful for the sake of the next edit, which its compiler then takes at once.
  '@tailwindcss/vite': { majors: [4, 4], work: 'STATEFUL', uses: ['add-on', 'program', 'worker'], accumulates: true },
  // It reads every route to write the route tree, but splits each by its own text. Its loader of TypeScript opens a pipe.
  '@tanstack/router-plugin': { majors: [1, 1], uses: ['add-on', 'socket'], reads: /\.json$/, variantsNeedFile: true },
  '@unocss/vite': UNOCSS,
  unocss: UNOCSS,
  'unplugin-auto-import': { majors: [0, 21], work: 'STATEFUL', uses: ['add-on'] },
  'unplugin-icons': { majors: [0, 24], rereads: /\.svg$/ },
  'unplugin-vue-components': { majors: [0, 32], work: 'STATEFUL' },
  // Its options may hold markdown-it's plugins, which are functions and can read anything.
  'unplugin-vue-markdown': {
    majors: [29, 30],
    holdsFor: (options) => !Object.keys(options ?? {}).some((name) => /setup|uses|transforms/i.test(name)),
  },
  // Unless it is told otherwise, Babel takes further plugins from its own config files.
  'vite-plugin-babel': {
    majors: [1, 1],
    holdsFor: ({ babelConfig: babel } = {}) =>
      babel?.babelrc === false && babel.configFile === false && hasOnlyKnownBabelPlugins(babel),
  },
  'vite-plugin-checker': { majors: [0, 0], uses: ['worker', 'program'], later: ['configureServer'] },
  'vite-plugin-solid': { majors: [2, 2], holdsFor: (options) => hasOnlyKnownBabelPlugins(options?.babel) },
  'vite-plugin-svgr': { majors: [3, 5] },
  // With a file of settings, it keeps each sheet that it resolves for its load hook.
  'vite-plugin-vuetify': { majors: [2, 2], holdsFor: (options) => !options?.styles?.configFile },
  'vite-svg-loader': { majors: [4, 5] },
  // It lists the whole project to find these files.
  'vite-tsconfig-paths': { majors: [4, 6], uses: ['add-on'], reads: /\.json$/ },
};

/** @param {string} name a package's @param {string} version */
function profileOf(name, version) {
  const profile = Object.hasOwn(PROFILES, name) ? PROFILES[name] : undefined;
  const major = Number.parseInt(version, 10);
  return profile && major >= profile.majors[0] && major <= profile.majors[1] ? profile : undefined;
}

module.exports = { PROFILES, BABEL_PLUGINS, POSTCSS_PLUGINS, KNOWN_PRESET, profileOf };
