// Reboost's `builtInPlugins`. Those for CSS and esbuild only carry options to Hearth's own steps.
const path = require('node:path');
const { warnOfOthers } = require('../config/current.js');
const { CSSPlugin } = require('./css-plugin.js');
const { chosenBy } = require('./matchers.js');

/** @type {Record<string, string>} */
const USUAL_LOADERS = { js: 'jsx', mjs: 'js', cjs: 'js', es: 'js', es6: 'js', jsx: 'jsx', ts: 'ts', tsx: 'tsx' };
/** Where each hook has the file among its arguments. */
const FILE_HOOKS = {
  load: 0,
  resolve: 1,
  transformContent: 1,
  transformIntoJS: 1,
  transformJSContent: 1,
  transformAST: 2,
  transform: 2,
  finishSheet: 1,
};

/** @param {any} [options] */
function esbuildPlugin(options = {}) {
  const known = ['loaders', 'jsx', 'jsxFactory', 'jsxFragment', 'define', 'target', 'minify'];
  warnOfOthers(options, known, (name) => `the option ${name} of esbuildPlugin`);
  const { loaders, define, target, minify } = options;
  const jsxFactory = options.jsxFactory ?? options.jsx?.factory;
  const jsxFragment = options.jsxFragment ?? options.jsx?.fragment;

  /** @param {{ code: string, type: string }} content */
  const retype = ({ code, type }) => (loaders?.[type] ? { code, type: loaders[type] } : undefined);

  /** For options that Hearth's own step cannot take, or can take only for the whole project.
   * @param {{ code: string, type: string }} content @param {string} file */
  async function compile(content, file) {
    const loader = loaders?.[content.type] ?? USUAL_LOADERS[content.type];
    if (!loader) return undefined;
    const { code, map } = await require('../vite/transform.js').transformWithEsbuild(content.code, file, {
      loader,
      jsx: 'transform',
      jsxFactory,
      jsxFragment,
      define,
      target,
      supported: { 'dynamic-import': true, 'import-meta': true, 'top-level-await': true },
      minifySyntax: minify?.syntax ?? minify === true,
      charset: 'utf8',
    });
    return { code, map, type: 'js' };
  }

  const isCompiled = target || minify || Object.values(loaders ?? {}).some((loader) => !USUAL_LOADERS[loader]);
  return {
    whenConfined: { implied: undefined, transformContent: compile, ...(define && { getCacheKey: undefined }) },
    name: 'core-esbuild-plugin',
    builtIn: {},
    implied: { define, esbuild: { jsxFactory, jsxFragment } },
    // What `define` holds may be a secret, which must not reach the team's cache.
    getCacheKey:
      define && isCompiled ? undefined : () => JSON.stringify([loaders, jsxFactory, jsxFragment, target, minify]),
    transformContent: isCompiled ? compile : loaders && retype,
  };
}

/** Makes a file import as its URL. */
function FilePlugin() {
  return {
    name: 'core-file-plugin',
    getCacheKey: () => '1',
    load: (/** @type {string} */ file) => ({
      code: `export default new URL(${JSON.stringify(`./${encodeURIComponent(path.basename(file))}`)}, import.meta.url).href;`,
      type: 'js',
    }),
  };
}

/** Its values may be secrets, so it has no cache key and its work never leaves this machine. @param {Record<string, string>} table */
function ReplacePlugin(table) {
  const names = Object.keys(table).sort((a, b) => b.length - a.length);
  const pattern = new RegExp(names.map((name) => name.replace(/\W/g, '\\$&')).join('|') || '(?!)', 'g');
  return {
    name: 'core-replace-plugin',
    /** @param {{ code: string, type: string }} content */
    transformContent({ code, type }) {
      if (!/^[cm]?[jt]sx?$/.test(type) || code.search(pattern) < 0) return undefined;
      const text = new /** @type {any} */ (require('magic-string'))(code).replace(
        pattern,
        (/** @type {string} */ name) => String(table[name]),
      );
      return { code: text.toString(), map: text.generateMap({ hires: 'boundary' }) };
    },
  };
}

/** Confines plugins to some files. @param {{ include?: unknown, test?: unknown, exclude?: unknown, use: any }[]} rules */
function UsePlugin(...rules) {
  return rules.flatMap(({ test, include = test, exclude, use }) => {
    /** It is made at the first use, when the root is known. @type {((file: string) => boolean) | undefined} */
    let isChosen;
    const applies = (/** @type {string} */ file) => {
      isChosen ??= chosenBy({ include, exclude }, require('./session.js').session.rootDir);
      return isChosen(file);
    };
    return [use].flat(Infinity).map((given) => {
      const plugin = given.whenConfined ? { ...given, ...given.whenConfined, whenConfined: undefined } : given;
      const confined = { ...plugin };
      for (const [hook, position] of Object.entries(FILE_HOOKS).filter(([name]) => plugin[name])) {
        confined[hook] = function (/** @type {string[]} */ ...args) {
          return applies(args[position]) ? plugin[hook].apply(this, args) : undefined;
        };
      }
      if (plugin.getCacheKey)
        confined.getCacheKey = (/** @type {any} */ tools) =>
          tools.serializeObject([include, exclude, plugin.getCacheKey(tools)]);
      return confined;
    });
  });
}

module.exports = { CSSPlugin, esbuildPlugin, FilePlugin, ReplacePlugin, UsePlugin };
