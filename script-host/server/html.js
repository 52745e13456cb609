// `transformIndexHtml`. In development all of its hooks run before Hearth reads the page, so what they add is a part of it.
const { noteHandler } = require('../grades/grades.js');
const { inherit } = require('../grades/origins.js');
const { container } = require('../plugins/container.js');
const { PluginContext } = require('../plugins/context.js');
const { callHook, inHookOrder } = require('../plugins/hooks.js');

const VOID_TAGS = [
  'area',
  'base',
  'br',
  'col',
  'embed',
  'hr',
  'img',
  'input',
  'link',
  'meta',
  'source',
  'track',
  'wbr',
];

/** For each place, the patterns to try, and whether the tags go after the match. @type {Record<string, [RegExp, boolean][]>} */
const PLACES = {
  'head-prepend': [
    [/<head(\s[^>]*)?>/i, true],
    [/<html(\s[^>]*)?>/i, true],
    [/<!doctype[^>]*>/i, true],
    [/^/, true],
  ],
  head: [
    [/<\/head>/i, false],
    [/<body[\s>]/i, false],
    [/$/, false],
  ],
  'body-prepend': [
    [/<body(\s[^>]*)?>/i, true],
    [/<\/head>/i, true],
    [/$/, false],
  ],
  body: [
    [/<\/body>/i, false],
    [/<\/html>/i, false],
    [/$/, false],
  ],
};

/** @param {unknown} text */
function escapeHtml(text) {
  return String(text).replace(/[&"<>]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** @param {any} tags descriptors, or text @returns {string} */
function serialize(tags) {
  if (!Array.isArray(tags)) return tags ?? '';
  const attribute = (/** @type {[string, unknown]} */ [name, value]) =>
    value === true ? ` ${name}` : value === false || value === undefined ? '' : ` ${name}="${escapeHtml(value)}"`;
  const element = (/** @type {any} */ { tag, attrs, children }) =>
    `<${tag}${Object.entries(attrs ?? {})
      .map(attribute)
      .join('')}>${VOID_TAGS.includes(tag) ? '' : `${serialize(children)}</${tag}>`}`;
  return tags.map(element).join('');
}

/** @param {string} html @param {any[]} tags */
function inject(html, tags) {
  let page = html;
  for (const [place, patterns] of Object.entries(PLACES)) {
    const text = serialize(tags.filter(({ injectTo = 'head-prepend' }) => injectTo === place));
    const withoutComments = page.replace(/<!--[\s\S]*?-->/g, (comment) => ' '.repeat(comment.length));
    const [pattern, after] = /** @type {[RegExp, boolean]} */ (
      patterns.find(([candidate]) => candidate.test(withoutComments))
    );
    const match = /** @type {RegExpExecArray} */ (pattern.exec(withoutComments));
    const at = match.index + (after ? match[0].length : 0);
    page = page.slice(0, at) + text + page.slice(at);
  }
  return page;
}

/** Vite 4 wrote `order` as `enforce`, and `handler` as `transform`. @param {any} plugin */
function withCurrentSpelling(plugin) {
  const { name, transformIndexHtml: hook } = plugin;
  if (!hook?.transform || hook.handler) return plugin;
  const respelled = { name, transformIndexHtml: { order: hook.enforce, handler: hook.transform } };
  inherit([respelled], plugin);
  return respelled;
}

/**
 * A build runs the `pre` hooks on the source, and the others on the built page.
 * @param {{ html: string, path: string, filename: string, stage?: 'source' | 'built', bundle?: object, chunk?: object }} page
 */
async function transform({ html, path, filename, stage, bundle, chunk }) {
  const server = container.config.command === 'serve' ? require('./server.js').server : undefined;
  let page = html;
  for (const plugin of inHookOrder(container.plugins.map(withCurrentSpelling), 'transformIndexHtml')) {
    if (stage && (plugin.transformIndexHtml.order === 'pre') !== (stage === 'source')) continue;
    const context = { path, filename, server, originalUrl: path, bundle, chunk };
    const result = await callHook(plugin, 'transformIndexHtml', new PluginContext(plugin), [page, context], filename);
    noteHandler(filename, plugin, Boolean(result) && result !== page);
    if (typeof result === 'string') page = result;
    else if (result) page = inject(result.html || page, Array.isArray(result) ? result : (result.tags ?? []));
  }
  return { html: page };
}

module.exports = { transform, inject, escapeHtml };
