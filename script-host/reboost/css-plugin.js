// `CSSPlugin`. Hearth's own steps do the work, and comments in the sheet tell them what the options ask of it.
const { notHonoured, warnOfOthers } = require('../config/current.js');

/** The Java class StyleImports leaves an `@import` that follows this to the browser. */
const KEPT_IMPORT = '/* hearth-keep */';
const IMPORT = /@import\s*(?:url\(\s*)?["']?([^"')\s;]+)/g;
const URL_CALL = /url\(\s*(?:"([^"]*)"|'([^']*)'|([^)\s]*))/gi;
const IMAGE_SET = /image-set\(((?:[^()]|\([^()]*\))*)\)/gi;
const GLOBAL_PART = /:global\s*\(([^)]*)\)|:global\s+([^,{]*)/g;

/** @param {string} css */
function urlsIn(css) {
  const inSets = [...css.matchAll(IMAGE_SET)].flatMap(([, set]) => [...set.matchAll(/"([^"]*)"|'([^']*)'/g)]);
  return [...css.matchAll(URL_CALL), ...inSets].map((match) => match[1] ?? match[2] ?? match[3]);
}

/** @param {boolean | Function} option @param {string} url @param {string} sheet */
function follows(option, url, sheet) {
  return typeof option === 'function' ? option(url, sheet) : option;
}

/** @param {any} modules the option @param {string} sheet @returns {'none' | 'local' | 'global'} */
function scopeOf(modules, sheet) {
  const { test = /\.module\./i, mode } = Object(modules);
  if (!modules || !(typeof test === 'function' ? test(sheet) : sheet.search(test) >= 0)) return 'none';
  return (typeof mode === 'function' ? mode(sheet) : mode) === 'global' ? 'global' : 'local';
}

/** A rule that exports each global class under its own name. @param {string} css @param {string} scope */
function globalExports(css, scope) {
  const selectors = (css.replace(/\/\*.*?\*\//gs, '').match(/[^{};]*(?={)/g) ?? []).join(',');
  const globalParts =
    scope === 'global'
      ? selectors.replace(/:local\s*\([^)]*\)|:local\s+[^,]*/g, '')
      : [...selectors.matchAll(GLOBAL_PART)].map((match) => match[1] ?? match[2]).join(' ');
  const names = new Set(globalParts.match(/(?<=\.)-?[a-z_][\w-]*/gi));
  return names.size > 0 ? `\n:export { ${[...names].map((name) => `${name}: ${name};`).join(' ')} }` : '';
}

/** @param {any} [options] */
function CSSPlugin(options = {}) {
  warnOfOthers(options, ['import', 'url', 'modules', 'sourceMap'], (name) => `the option ${name} of CSSPlugin`);
  if (options.sourceMap) notHonoured('the option sourceMap of CSSPlugin, as it makes no source maps for plain CSS');
  const { import: imports = true, url: urls = true, modules = true } = options;
  const plugin = { name: 'core-css-plugin', builtIn: {} };
  if (imports === true && urls === true && modules === true) return plugin;

  /** @param {{ code: string, type: string }} content @param {string} sheet */
  function finishSheet({ code, type }, sheet) {
    if (type !== 'css') return undefined;
    const scope = scopeOf(modules, sheet);
    const keptUrls = urlsIn(code).filter((url) => !follows(urls, url, sheet));
    const marked = code.replace(IMPORT, (rule, url) => (follows(imports, url, sheet) ? rule : KEPT_IMPORT + rule));
    const exported = scope !== 'none' && modules.exportGlobals ? globalExports(code, scope) : '';
    // The Java class ReboostSheets reads it.
    const note = Buffer.from(JSON.stringify({ scope, keptUrls })).toString('base64');
    return { code: `${marked}${exported}\n/*! hearth-sheet ${note} */` };
  }
  return { ...plugin, finishSheet };
}

module.exports = { CSSPlugin };
