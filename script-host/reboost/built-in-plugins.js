// Reboost's `builtInPlugins`. Those for CSS and esbuild only carry options to Hearth's own steps.
const path = require('node:path');
const { warnOfOthers } = require('../config/current.js');
const { toRegExps } = require('../vite/filter.js');

/** The Java class StyleImports leaves an `@import` that follows this to the browser. */
const KEPT_IMPORT = '/* hearth-keep */';
const FILE_HOOKS = {
  load: 0,
  resolve: 1,
  transformContent: 1,
  transformIntoJS: 1,
  transformJSContent: 1,
  transformAST: 2,
};

/** @param {any} [options] */
function CSSPlugin(options = {}) {
  warnOfOthers(options, ['import'], (name) => `the option ${name} of CSSPlugin`);
  const { import: follows = true } = options;
  if (follows === true) return { name: 'core-css-plugin', builtIn: {} };
  return {
    name: 'core-css-plugin',
    builtIn: {},
    /** @param {{ code: string, type: string }} content @param {string} sheet */
    transformContent({ code, type }, sheet) {
      if (type !== 'css') return undefined;
      const mark = (/** @type {string} */ rule, /** @type {string} */ url) =>
        follows !== false && follows(url, sheet) ? rule : KEPT_IMPORT + rule;
      return { code: code.replace(/@import\s*(?:url\(\s*)?["']?([^"')\s;]+)/g, mark) };
    },
  };
}

/** @param {any} [options] */
function esbuildPlugin(options = {}) {
  warnOfOthers(options, ['loaders', 'jsx', 'define'], (name) => `the option ${name} of esbuildPlugin`);
  const { loaders, jsx, define } = options;
  /** Comments set the factories for one file. At its end they move no code. @param {{ code: string, type: string }} content */
  function withPragmas({ code, type: own }) {
    const type = loaders?.[own] ?? own;
    if (!/^([cm]?js|[jt]sx)$/.test(type)) return type === own ? undefined : { code, type };
    const pragmas = [jsx.factory && `/* @jsx ${jsx.factory} */`, jsx.fragment && `/* @jsxFrag ${jsx.fragment} */`];
    return { code: [code, ...pragmas.filter(Boolean)].join('\n'), type };
  }
  return {
    whenConfined: jsx && { implied: { define }, transformContent: withPragmas },
    name: 'core-esbuild-plugin',
    builtIn: {},
    implied: { define, esbuild: { jsxFactory: jsx?.factory, jsxFragment: jsx?.fragment } },
    getCacheKey: () => JSON.stringify([loaders, jsx]),
    transformContent:
      loaders && ((/** @type {any} */ { code, type }) => (loaders[type] ? { code, type: loaders[type] } : undefined)),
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

/** @param {any} patterns globs, regular expressions and functions @returns {(file: string) => boolean} */
function matcher(patterns) {
  const tests = [patterns ?? []]
    .flat()
    .map((pattern) =>
      typeof pattern === 'function' ? pattern : (/** @type {string} */ file) => toRegExps(pattern)[0].test(file),
    );
  return (file) => tests.some((test) => test(file));
}

/** Confines plugins to some files. @param {{ include: unknown, exclude?: unknown, use: any }[]} rules */
function UsePlugin(...rules) {
  return rules.flatMap(({ include, exclude, use }) => {
    const [included, excluded] = [matcher(include), matcher(exclude)];
    return [use].flat(Infinity).map((given) => {
      const plugin = given.whenConfined ? { ...given, ...given.whenConfined, whenConfined: undefined } : given;
      const confined = { ...plugin };
      for (const [hook, position] of Object.entries(FILE_HOOKS).filter(([name]) => plugin[name])) {
        confined[hook] = function (/** @type {string[]} */ ...args) {
          return included(args[position]) && !excluded(args[position]) ? plugin[hook].apply(this, args) : undefined;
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
