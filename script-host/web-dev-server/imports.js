// `resolveImport`, `nodeResolve` and `transformImport`, for each import of a script or of a page's inline modules.
const acorn = require('acorn');
const { log } = require('../channel.js');
const { callHook, inHookOrder } = require('../plugins/hooks.js');
const { askResolver } = require('../plugins/resolve.js');
const { fileOf, specifierFor } = require('./locations.js');

const INLINE_MODULE = /(<script\b[^>]*\btype=["']?module\b[^>]*>)([\s\S]*?)(?=<\/script>)/gi;

/** @param {string} html */
function inlineModules(html) {
  return [...html.matchAll(INLINE_MODULE)].map((match) => ({ offset: match.index + match[1].length, code: match[2] }));
}

/** The string tokens that are specifiers. Tokens are enough, and outlast syntax that the parser lacks. @param {string} code */
function specifiersIn(code) {
  /** @type {any[]} */
  const tokens = [];
  try {
    for (const token of acorn.tokenizer(code, { ecmaVersion: 'latest', sourceType: 'module', locations: true }))
      tokens.push(token);
  } catch {
    // The browser reports the fault, at its place; the imports before it have been found.
  }
  const textAt = (/** @type {number} */ i) => (tokens[i] ? code.slice(tokens[i].start, tokens[i].end) : '');
  return tokens.filter((token, i) => {
    if (token.type.label !== 'string') return false;
    const isCall =
      textAt(i - 1) === '(' && textAt(i - 2) === 'import' && textAt(i - 3) !== '.' && /^[),]$/.test(textAt(i + 1));
    return isCall || textAt(i - 1) === 'import' || textAt(i - 1) === 'from';
  });
}

/** Whether `resolveOnly` lets a specifier be resolved. @param {string} source @param {any} resolveOnly */
function isChosen(source, resolveOnly) {
  if (!resolveOnly || /^[.#]/.test(source)) return true;
  const name = source.split('/', source.startsWith('@') ? 2 : 1).join('/');
  if (typeof resolveOnly === 'function') return resolveOnly(name);
  const fits = (/** @type {string | RegExp} */ item) => (typeof item === 'string' ? item === name : item.test(name));
  return resolveOnly.length === 0 || resolveOnly.some(fits);
}

/** @param {string} source @param {any} context @param {any} options */
async function nodeResolve(source, context, { rootDir, nodeResolve: { resolveOnly } }) {
  if (/^(\/|[a-z]+:)/i.test(source) || !isChosen(source, resolveOnly)) return source;
  const [, specifier, suffix] = /^(.[^?#]*)(.*)$/s.exec(source) ?? [];
  const importer = fileOf(rootDir, context.path.replace(/\/$/, '/index.html'));
  const { id } = await askResolver(specifier, importer);
  if (!id && !source.startsWith('.'))
    log('once', `${context.path}: cannot find "${source}". Install it, or correct the import.`);
  return id ? specifierFor(rootDir, id, context.path) + suffix : source;
}

/** @param {any} token @param {string} code @param {any} context @param {any} options @param {any[]} plugins */
async function finalSpecifier(token, code, context, options, plugins) {
  const where = { context, code, line: token.loc.start.line, column: token.loc.start.column + 1 };
  let source;
  for (const plugin of inHookOrder(plugins, 'resolveImport')) {
    const answer = await callHook(plugin, 'resolveImport', plugin, [{ source: token.value, ...where }], context.path);
    source = answer?.id ?? answer;
    if (typeof source === 'string') break;
  }
  if (typeof source !== 'string')
    source = options.nodeResolve ? await nodeResolve(token.value, context, options) : token.value;
  for (const plugin of inHookOrder(plugins, 'transformImport')) {
    /** @type {any} */
    const answer = await callHook(plugin, 'transformImport', plugin, [{ source, ...where }], context.path);
    source = answer?.id ?? answer ?? source;
  }
  return source;
}

/** The body, with its imports as the browser should get them. @param {any} context @param {any} options @param {any[]} plugins */
async function withResolvedImports(context, options, plugins) {
  /** @type {string} */
  const body = context.body;
  if (!options.nodeResolve && !plugins.some((plugin) => plugin.resolveImport || plugin.transformImport)) return body;
  const scripts = context.response.is('js')
    ? [{ offset: 0, code: body }]
    : context.response.is('html')
      ? inlineModules(body)
      : [];
  const edits = scripts.flatMap(({ offset, code }) =>
    specifiersIn(code).map(async (token) => ({
      start: offset + token.start,
      end: offset + token.end,
      text: JSON.stringify(await finalSpecifier(token, code, context, options, plugins)),
    })),
  );
  return (await Promise.all(edits)).reduceRight(
    (text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end),
    body,
  );
}

module.exports = { inlineModules, withResolvedImports };
