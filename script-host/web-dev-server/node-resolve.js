// The `nodeResolve` option: Hearth's resolver, as the last plugin to be asked.
const { log } = require('../channel.js');
const { askResolver } = require('../plugins/resolve.js');
const { importerOf, specifierFor } = require('./locations.js');

/** Whether `resolveOnly` lets a specifier be resolved. @param {string} source @param {any} resolveOnly */
function isChosen(source, resolveOnly) {
  if (!resolveOnly || /^[.#]/.test(source)) return true;
  const name = source.split('/', source.startsWith('@') ? 2 : 1).join('/');
  if (typeof resolveOnly === 'function') return resolveOnly(name);
  const fits = (/** @type {string | RegExp} */ item) => (typeof item === 'string' ? item === name : item.test(name));
  return resolveOnly.length === 0 || resolveOnly.some(fits);
}

/** @param {string} rootDir @param {any} option */
function nodeResolvePlugin(rootDir, { resolveOnly }) {
  return {
    name: 'node-resolve',
    async resolveImport(/** @type {any} */ { source, context, resolveOptions }) {
      if (/^(\/|\0|[a-z]+:|$)/i.test(source) || !isChosen(source, resolveOnly)) return undefined;
      const [, specifier, suffix] = /^(.[^?#]*)(.*)$/s.exec(source) ?? [];
      const kind = resolveOptions?.custom?.['node-resolve']?.isRequire ? 'REQUIRE' : 'IMPORT';
      const { id } = await askResolver(specifier, importerOf(rootDir, context), kind);
      if (!id && !resolveOptions && !source.startsWith('.'))
        log('once', `${context.path}: cannot find "${source}". Install it, or correct the import.`);
      return id ? specifierFor(rootDir, id, context.path) + suffix : undefined;
    },
  };
}

module.exports = { nodeResolvePlugin };
