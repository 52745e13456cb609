// Hearth's side of Fast Refresh. A page runs it before React, which looks for the hook that it installs.
import runtime from 'hearth:react-refresh-runtime';

const { register: registerType, isLikelyComponentType, getFamilyByType, performReactRefresh } = runtime;
runtime.injectIntoGlobalHook(globalThis);

/** The preamble that a back end renders for Vite calls this. Loading this module has done the work already. */
export function injectIntoGlobalHook() {}
export default { injectIntoGlobalHook };

/** @type {() => (type?: unknown) => unknown} */
export const signature = runtime.createSignatureFunctionForTransform;

/**
 * @template T
 * @param {T} type
 * @param {string} id
 */
export function register(type, id) {
  registerType(type, id);
  return type;
}

/**
 * Registers a module's components, and gives the callback that accepts its next version.
 * @param {import('hearth:client').HotContext} hot
 * @param {string} file
 * @param {Record<string, unknown>} components
 * @param {Record<string, unknown>} exports
 */
export function boundary(hot, file, components, exports) {
  for (const name in components) registerType(components[name], `${file} ${name}`);
  for (const name in exports) {
    const isAnonymous = typeof exports[name] === 'function' && exports[name].name.endsWith('_default');
    if (!isAnonymous && !getFamilyByType(exports[name]) && isLikelyComponentType(exports[name])) {
      registerType(exports[name], `${file} export ${name}`);
    }
  }
  return (/** @type {Record<string, unknown> | undefined} */ next) => {
    if (!next) return;
    const obstacle = obstacleToRefresh(exports, next);
    if (obstacle) hot.invalidate(`Fast Refresh cannot keep its state, as ${obstacle}`);
    hot.afterUpdate(performReactRefresh);
  };
}

/**
 * Importers keep the old exports, which is right only for components and for values that stayed the same.
 * @param {Record<string, unknown>} previous
 * @param {Record<string, unknown>} next
 */
function obstacleToRefresh(previous, next) {
  for (const name of new Set([...Object.keys(previous), ...Object.keys(next)])) {
    if (!(name in previous && name in next)) return `the export "${name}" was added or removed`;
    const isComponent = isLikelyComponentType(next[name]) && isLikelyComponentType(previous[name]);
    const isSameComponent = isComponent && getFamilyByType(next[name]) === (getFamilyByType(previous[name]) ?? null);
    if (!isSameComponent && previous[name] !== next[name]) return `the export "${name}" is not the same component`;
  }
  return undefined;
}
