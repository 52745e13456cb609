// Source maps as plugins give them: objects or JSON, with or without their sources.

/** Only the positions: the server adds the text, and nothing of this machine may be cached. @param {any} map */
function positionsOf(map) {
  const { mappings, names = [] } = (typeof map === 'string' ? JSON.parse(map) : map) ?? {};
  return typeof mappings === 'string' && mappings ? { version: 3, sources: [''], names, mappings } : undefined;
}

/** One map for several changes, given oldest first. @param {any[]} maps */
function chain(maps) {
  const remapping = /** @type {any} */ (require('@jridgewell/remapping'));
  return { ...remapping([...maps].reverse(), () => null) };
}

module.exports = { positionsOf, chain };
