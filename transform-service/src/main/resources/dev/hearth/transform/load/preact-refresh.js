// Hearth's side of Prefresh, with the same three exports as react-refresh.js.
import 'hearth:prefresh';

const prefresh = /** @type {any} */ (globalThis).__PREFRESH__;

/** Called around a function to sign it, and with nothing inside it, when its custom hooks can be known. */
export function signature() {
  /** @type {unknown} */
  let signed;
  let isComplete = false;
  return (
    /** @type {unknown} */ type,
    /** @type {unknown} */ key,
    /** @type {unknown} */ reset,
    /** @type {unknown} */ hooks,
  ) => {
    if (typeof key === 'string') {
      signed ??= type;
      if (Object(type) === type) prefresh.sign(type, key, reset, hooks, 'begin');
    } else if (!isComplete) {
      isComplete = true;
      prefresh.sign(signed, undefined, undefined, undefined, 'needsHooks');
    }
    return type;
  };
}

/**
 * @template T
 * @param {T} type
 * @param {string} id
 */
export function register(type, id) {
  prefresh.register(type, id);
  return type;
}

function applyUpdates() {
  const updates = [...prefresh.getPendingUpdates()];
  prefresh.flush();
  for (const [previous, next] of updates) {
    const [before, after] = [previous, next].map((type) => prefresh.getSignature(type));
    const hooksChanged = prefresh.computeKey(before) !== prefresh.computeKey(after);
    prefresh.replaceComponent(previous, next, hooksChanged || Boolean(after.forceReset));
  }
}

/**
 * Registers a module's components, and gives the callback that accepts its next version.
 * @param {import('hearth:client').HotContext} hot
 * @param {string} file
 * @param {Record<string, unknown>} components
 * @param {Record<string, unknown>} exports
 */
export function boundary(hot, file, components, exports) {
  for (const name in components) register(components[name], `${file} ${name}`);
  const isComponent = (/** @type {unknown} */ value) =>
    typeof value === 'function' && Object.values(components).includes(value);
  return (/** @type {Record<string, unknown> | undefined} */ next) => {
    if (!next) return;
    // Importers keep the old exports, which is right only for components and for values that stayed the same.
    const obstacle = [...Object.keys(exports), ...Object.keys(next)].find(
      (name) => exports[name] !== next[name] && !(isComponent(exports[name]) && typeof next[name] === 'function'),
    );
    if (obstacle) hot.invalidate(`its state cannot be kept, as the export "${obstacle}" is not a component`);
    hot.afterUpdate(applyUpdates);
  };
}
