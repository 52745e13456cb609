// Hearth's steps for stylesheets, as plugins call them: `preprocessCSS`, `vite:css` and `vite:css-post`.
const path = require('node:path');
const { ask } = require('../channel.js');
const { current } = require('../config/current.js');

/** The new text of stylesheets in a build, by id, until the bundler takes it. @type {Map<string, string>} */
const replaced = new Map();

/** @param {string} request */
function isCSSRequest(request) {
  return /\.(?:css|less|sass|scss|styl|stylus|pcss|postcss|sss)(?:$|\?)/.test(request);
}

/** Runs preprocessors, `@import` and PostCSS, and no plugin. @param {string} code @param {string} filename */
async function preprocessCSS(code, filename) {
  const file = path.resolve(filename.replace(/^\0|\?.*/gs, ''));
  const language = /\.(less|sass|scss|styl|stylus|sss)(?:$|\?)/.exec(filename)?.[1] ?? 'css';
  const compiled = await ask('compile', { id: `${file}?direct&no-plugins&lang.${language}`, text: code });
  return { code: compiled.css, map: { mappings: '' }, deps: new Set(compiled.files) };
}

/** @param {string} code @param {string} id */
function compileStyle(code, id) {
  return isCSSRequest(id) ? preprocessCSS(code, id) : null;
}

/** In a build, the text takes the place of that module's styles. @param {string} css @param {string} id */
function deliverStyle(css, id) {
  if (!isCSSRequest(id)) return null;
  if (/[?&]inline\b/.test(id)) return { code: `export default ${JSON.stringify(css)}`, map: { mappings: '' } };
  if (current.request.building) replaced.set(id, css);
  return { code: '', map: { mappings: '' }, moduleSideEffects: 'no-treeshake' };
}

function takeReplacedStyles() {
  const taken = Object.fromEntries(replaced);
  replaced.clear();
  return taken;
}

/**
 * A plugin may hand over styles for a module that it has made up, and list that in a chunk's `modules`. They then
 * follow the chunk's last stylesheet.
 * @param {string[]} before the ids of the chunk's own modules @param {string[]} after @returns {[string, string][]}
 */
function takeAddedStyles(before, after) {
  const last = before.findLast((id) => isCSSRequest(id) && !/[?&](inline|raw|url)\b/.test(id));
  const added = after.filter((id) => replaced.has(id) && !before.includes(id));
  if (!last || added.length === 0) return [];
  const css = added.map((id) => replaced.get(id)).join('\n');
  for (const id of added) replaced.delete(id);
  return [[last, css]];
}

/** @param {any} map PostCSS's @param {string} file */
async function formatPostcssSourceMap({ mappings, names, sources, sourcesContent, version }, file) {
  const placed = (/** @type {string} */ source) =>
    /^<.+>$/.test(source) ? `\0${source}` : path.resolve(path.dirname(file), decodeURIComponent(source));
  return { file, mappings, names, sources: sources.map(placed), sourcesContent, version };
}

module.exports = {
  isCSSRequest,
  preprocessCSS,
  compileStyle,
  deliverStyle,
  takeAddedStyles,
  takeReplacedStyles,
  formatPostcssSourceMap,
};
