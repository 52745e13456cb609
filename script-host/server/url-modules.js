// Modules that a request names by a URL which only plugins understand.
const { container } = require('../plugins/container.js');
const { PluginContext } = require('../plugins/context.js');
const { callHook } = require('../plugins/hooks.js');
const { resolveId } = require('../plugins/resolve.js');
const { passes } = require('../vite/filter.js');

/** @param {string} id */
async function isLoaded(id) {
  for (const { plugin, id: filter } of container.hooks.load) {
    if (!passes(filter, id)) continue;
    const result = await callHook(
      plugin,
      'load',
      new PluginContext(plugin, { watched: new Set() }),
      [id, { ssr: false }],
      id,
    );
    if (typeof (result?.code ?? result) === 'string') return true;
  }
  return false;
}

/** As in Vite, a URL that no hook resolves is its own id. @param {{ url: string }} request without the base */
async function find({ url }) {
  const written = url.replace(/^\/@id\//, '').replace(/^__x00__/, '\0');
  const resolved = await resolveId(written, undefined, { watched: new Set() });
  if (resolved) return resolved.external ? {} : { id: resolved.id };
  return (await isLoaded(written)) ? { id: written } : {};
}

module.exports = { find };
