// The scope in which each kind of hook is observed.
const { originOf } = require('./origins.js');

/** The hooks that run for a module or a request. A start that runs no engine does without the others. */
const ON_DEMAND = [
  'resolveId',
  'load',
  'transform',
  'transformIndexHtml',
  'hotUpdate',
  'handleHotUpdate',
  'watchChange',
];

/**
 * @param {any} plugin @param {string} hook @param {import('../observe/observer.js').ModuleWork} [work]
 * @returns {import('../observe/observer.js').Scope}
 */
function scopeOf(plugin, hook, work) {
  const { owner } = originOf(plugin);
  // What a known plugin reads after an edit takes the place of what it read at its start.
  const atStart = !ON_DEMAND.includes(hook) || (Boolean(owner.profile) && /Update|Change/.test(hook));
  return { owner, atStart, work };
}

module.exports = { scopeOf };
