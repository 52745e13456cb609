// `resolveImport` and `transformImport`, for each import of a script or of a page's inline modules.
const acorn = require('acorn');
const { callHook, inHookOrder } = require('../plugins/hooks.js');

const INLINE_MODULE = /(<script\b[^>]*\btype=["']?module\b[^>]*>)([\s\S]*?)(?=<\/script>)/gi;
const PACKAGE_FOLDER = /^(?:@[\w.-]+\/)?\w[\w.-]*\//;

/**
 * @typedef {object} Specifier
 * @property {any} token its text, or the part of that which comes before a computed one
 * @property {boolean} isPartial
 * @property {string[]} names what the statement takes by name
 */

/** @param {string} html @param {(code: string) => Promise<string | undefined>} change */
async function withInlineModules(html, change) {
  let page = html;
  for (const match of [...html.matchAll(INLINE_MODULE)].reverse()) {
    const [, tag, code] = match;
    const start = match.index + tag.length;
    const changed = code.trim() ? await change(code) : undefined;
    page = page.slice(0, start) + (changed ?? code) + page.slice(start + code.length);
  }
  return page;
}

/** Tokens are enough, and outlast syntax that the parser lacks. @param {string} code @returns {Specifier[]} */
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
  const isArgument = (/** @type {number} */ i) =>
    textAt(i - 1) === '(' && textAt(i - 2) === 'import' && textAt(i - 3) !== '.';
  function namesBefore(/** @type {number} */ brace) {
    const names = [];
    for (let i = brace - 1; textAt(brace) === '}' && i > 0 && textAt(i) !== '{'; i--)
      if (/^[{,]$/.test(textAt(i - 1))) names.push(textAt(i));
    return names;
  }
  return tokens.flatMap((token, i) => {
    const isTemplate = token.type.label === 'template';
    if (token.type.label !== 'string' && !isTemplate) return [];
    const [first, last] = isTemplate ? [i - 1, i + 1] : [i, i];
    if (isArgument(first))
      return [
        {
          token,
          isPartial: textAt(last) === '${' || !/^[),]$/.test(textAt(last + 1)),
          names: /** @type {string[]} */ ([]),
        },
      ];
    const isStatic = !isTemplate && (textAt(i - 1) === 'import' || textAt(i - 1) === 'from');
    return isStatic ? [{ token, isPartial: false, names: namesBefore(i - 2) }] : [];
  });
}

/** The first answer of `resolveImport`. @param {any[]} plugins @param {any} question @returns {Promise<string | undefined>} */
async function resolveImport(plugins, question) {
  for (const plugin of inHookOrder(plugins, 'resolveImport')) {
    const answer = await callHook(plugin, 'resolveImport', plugin, [question], question.context.path);
    if (typeof (answer?.id ?? answer) === 'string') return answer.id ?? answer;
  }
  return undefined;
}

/** @param {any[]} plugins @param {any} question @returns {Promise<string>} */
async function finalSpecifier(plugins, question) {
  let source = (await resolveImport(plugins, question)) ?? question.source;
  for (const plugin of inHookOrder(plugins, 'transformImport')) {
    /** @type {any} */
    const answer = await callHook(plugin, 'transformImport', plugin, [{ ...question, source }], question.context.path);
    source = answer?.id ?? answer ?? source;
  }
  return source;
}

/** Of a computed specifier, only a package's folder can be resolved. @param {any[]} plugins @param {any} question */
async function finalPrefix(plugins, question) {
  const [folder] = PACKAGE_FOLDER.exec(question.source) ?? [];
  const manifest = folder && (await resolveImport(plugins, { ...question, source: `${folder}package.json` }));
  return manifest ? manifest.replace(/package\.json.*/, '') + question.source.slice(folder.length) : question.source;
}

/** @param {string} code @param {any} context @param {any[]} plugins @param {string[]} notes */
async function linked(code, context, plugins, notes) {
  const edits = specifiersIn(code).map(async ({ token, isPartial, names }) => {
    const { line, column } = token.loc.start;
    const question = { source: token.value, context, code, line, column: column + 1, names };
    const specifier = await (isPartial ? finalPrefix : finalSpecifier)(plugins, question);
    notes.push(`${JSON.stringify(token.value)} → ${specifier}`);
    const quote = token.type.label === 'string' ? code[token.start] : '';
    const escaped = JSON.stringify(specifier).slice(1, -1).replace(/['`]/g, '\\$&');
    return { ...token, text: specifier === token.value ? code.slice(token.start, token.end) : quote + escaped + quote };
  });
  return (await Promise.all(edits)).reduceRight(
    (text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end),
    code,
  );
}

/**
 * The body, with its imports as the browser should get them.
 * @param {any} context @param {any[]} plugins @param {string[]} notes gets a line for each import
 */
async function withResolvedImports(context, plugins, notes) {
  const link = (/** @type {string} */ code) => linked(code, context, plugins, notes);
  if (!plugins.some((plugin) => plugin.resolveImport || plugin.transformImport)) return context.body;
  if (context.response.is('js')) return link(context.body);
  return context.response.is('html') ? withInlineModules(context.body, link) : context.body;
}

module.exports = { withInlineModules, withResolvedImports, resolveImport, finalSpecifier };
