// Module namespaces for the pack runtime, after the standard's ResolveExport and GetExportedNames.

/**
 * @typedef {import('./packs.js').Instance} Instance
 * @typedef {import('./packs.js').Getter} Getter
 */

const AMBIGUOUS = () => undefined;
const COMMONJS_NAMESPACE = '__commonjs';
const COMMONJS_EXPORTS = 'module.exports';
const MODULE_TAG = { value: 'Module' };
/** @type {WeakMap<Instance, Map<string, Getter>>} */
const commonJsGetters = new WeakMap();

/**
 * A CommonJS module's is left empty until it has run.
 * @param {Instance} instance
 */
export function fillNamespace(instance) {
  if (instance.isCommonJs) return;
  const { namespace } = instance;
  const getters = instance.stars.length > 0 ? gettersOf(instance, new Set()) : undefined;
  for (const name of Array.from((getters ?? instance.exports).keys()).sort()) {
    const get = getters ? getters.get(name) : ownGetter(instance, name);
    if (get && get !== AMBIGUOUS) Object.defineProperty(namespace, name, { enumerable: true, get });
  }
  Object.preventExtensions(Object.defineProperty(namespace, Symbol.toStringTag, MODULE_TAG));
}

/** @param {Instance} instance a CommonJS module that has just run */
export function adoptCommonJs(instance) {
  const made = /** @type {{ __node: object }} */ (ownValue(instance, COMMONJS_NAMESPACE));
  for (const [own, source] of [
    [instance.namespace, made],
    [instance.nodeNamespace, made.__node],
  ]) {
    Object.setPrototypeOf(own, Object.getPrototypeOf(source));
    Object.defineProperties(own, Object.getOwnPropertyDescriptors(source));
  }
}

/** @param {Instance} instance */
export function checkImports({ url, definition, dependencies }) {
  definition.requests.forEach((request, index) => {
    const { isCommonJs, namespace } = dependencies[index];
    for (let i = 1; i < request.length && !isCommonJs; i++) {
      if (!(request[i] in namespace)) {
        throw new SyntaxError(
          `The requested module '${request[0]}' does not provide an export named '${request[i]}' (imported by ${url})`,
        );
      }
    }
  });
}

/**
 * What `require` gives for a module.
 * @param {Instance} instance
 * @param {boolean} isValue whether it stands for JSON or an asset
 */
export function requireValue(instance, isValue) {
  if (instance.isCommonJs) return ownValue(instance, COMMONJS_EXPORTS);
  return isValue
    ? instance.namespace.default
    : Object.defineProperty({ ...instance.namespace }, '__esModule', { value: true });
}

/**
 * @param {Instance} instance
 * @param {string} name
 */
function ownValue(instance, name) {
  return /** @type {Getter} */ (instance.exports.get(name))();
}

/**
 * Every name that a module offers. Two ways to one variable give the same getter, so only a true clash is ambiguous.
 * @param {Instance} instance
 * @param {Set<Instance>} visiting
 * @returns {Map<string, Getter>}
 */
function gettersOf(instance, visiting) {
  /** @type {Map<string, Getter>} */
  const getters = new Map();
  if (visiting.has(instance)) return getters;
  if (instance.stars.length > 0) visiting.add(instance);
  for (const index of instance.stars) {
    for (const [name, get] of gettersOf(instance.dependencies[index], visiting)) {
      if (name === 'default' || name === COMMONJS_NAMESPACE || name === COMMONJS_EXPORTS) continue;
      getters.set(name, getters.has(name) && getters.get(name) !== get ? AMBIGUOUS : get);
    }
  }
  for (const name of instance.exports.keys()) {
    const get = ownGetter(instance, name);
    if (get) getters.set(name, get);
  }
  return getters;
}

/**
 * @param {Instance} instance
 * @param {string} name
 */
function ownGetter(instance, name) {
  const own = instance.exports.get(name);
  return typeof own === 'function' ? own : resolveExport(instance, name, []);
}

/**
 * @param {Instance} instance
 * @param {string} name
 * @param {[Instance, string][]} asked
 * @returns {Getter | undefined}
 */
function resolveExport(instance, name, asked) {
  if (instance.isCommonJs) return commonJsGetter(instance, name);
  if (asked.some(([other, otherName]) => other === instance && otherName === name)) return undefined;
  asked.push([instance, name]);
  const own = instance.exports.get(name);
  if (typeof own === 'function') return own;
  if (own) {
    const origin = instance.dependencies[own[0]];
    const isWhole = instance.followsNode && origin.isCommonJs && own[1] === 'default';
    return isWhole
      ? /** @type {Getter} */ (origin.exports.get(COMMONJS_EXPORTS))
      : resolveExport(origin, own[1], asked);
  }
  /** @type {Getter | undefined} */
  let found;
  for (const index of name === 'default' ? [] : instance.stars) {
    const star = instance.dependencies[index];
    const get = star.isCommonJs && !star.exports.has(name) ? undefined : resolveExport(star, name, asked);
    if (get) found = found && found !== get ? AMBIGUOUS : get;
  }
  return found;
}

/**
 * Kept, as two ways to one name must give the same getter.
 * @param {Instance} instance
 * @param {string} name
 */
function commonJsGetter(instance, name) {
  const getters = commonJsGetters.get(instance) ?? new Map();
  if (!getters.has(name)) getters.set(name, () => instance.namespace[name]);
  commonJsGetters.set(instance, getters);
  return getters.get(name);
}
