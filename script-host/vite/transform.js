// Vite's two compile functions, both on Hearth's esbuild.
const path = require('node:path');
const { ask } = require('../channel.js');

const LOADERS = ['js', 'jsx', 'ts', 'tsx', 'json', 'css'];

/** @param {string} name @param {any} value @returns {string[]} */
function flagsOf(name, value) {
  const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  if (value === undefined || value === false) return [];
  if (value === true) return [flag];
  if (name === 'tsconfigRaw') return [`${flag}=${typeof value === 'string' ? value : JSON.stringify(value)}`];
  if (name === 'drop' || name === 'pure') return value.map((/** @type {string} */ item) => `${flag}:${item}`);
  if (typeof value === 'object' && !Array.isArray(value)) {
    return Object.entries(value).map(([key, item]) => `${flag}:${key}=${item}`);
  }
  return [`${flag}=${value}`];
}

/** @param {string} code @param {string} file @param {any} [options] esbuild's */
async function transformWithEsbuild(code, file, options = {}) {
  const extension = path.extname(file.replace(/\?.*/s, '')).replace(/^\.[cm]?(?=[jt]s)|^\./, '');
  const { include, exclude, jsxInject, ...own } = options;
  const all = {
    loader: LOADERS.includes(extension) ? extension : 'js',
    jsx: 'automatic',
    sourcefile: file,
    ...own,
    sourcemap: 'external',
  };
  const result = await ask('esbuild', {
    file,
    code,
    flags: Object.entries(all).flatMap(([name, value]) => flagsOf(name, value)),
  });
  return { code: result.code, map: JSON.parse(result.map), warnings: [] };
}

/** @param {string} code @param {string} file @param {any} [options] Oxc's */
function transformWithOxc(code, file, { lang, jsx, define, target } = {}) {
  return transformWithEsbuild(code, file, {
    ...(lang && { loader: lang }),
    jsx: jsx === 'preserve' ? jsx : jsx?.runtime === 'classic' ? 'transform' : 'automatic',
    jsxImportSource: jsx?.importSource,
    jsxFactory: jsx?.pragma,
    jsxFragment: jsx?.pragmaFrag,
    define,
    target,
  });
}

module.exports = { transformWithEsbuild, transformWithOxc };
