// A plugin that adds `import.meta.hot` to compiled code means Reboost's, which the client has as a view of Hearth's.

/** It passes over the view itself, and the uses that Hearth writes into the modules of sheets and assets. */
const OTHER_HOT = /import\.meta\.hot\b(?!\??\.(?:reboost|versioned|data\.css|accept\(adoptStyle)|,\s*css\b)/g;

/** Undefined where the hooks have added none. @param {string} before @param {string} after */
function withReboostHot(before, after) {
  const uses = [...after.matchAll(OTHER_HOT)];
  if (uses.length <= (before.match(OTHER_HOT) ?? []).length) return undefined;
  const keywords = new Set();
  try {
    for (const token of require('acorn').tokenizer(after, { ecmaVersion: 'latest', sourceType: 'module' }))
      if (token.type.keyword === 'import') keywords.add(token.start);
  } catch {
    // The next step reports the fault, at its place.
  }
  const text = new /** @type {any} */ (require('magic-string'))(after);
  for (const use of uses.filter(({ index }) => keywords.has(index)))
    text.appendLeft(use.index + use[0].length, '.reboost');
  return { code: text.toString(), map: text.generateMap({ hires: 'boundary' }) };
}

module.exports = { withReboostHot };
