// Finds out which package made each plugin, and from which options, by watching the config call the package.
const fs = require('node:fs');
const path = require('node:path');
const { currentScope, unobserved, within } = require('../observe/observer.js');
const { CONFIG, ownerNamed } = require('../observe/owner.js');
const { profileOf } = require('./profiles.js');

/**
 * @typedef {import('../observe/owner.js').Owner} Owner
 * @typedef {object} Origin
 * @property {Owner} owner
 * @property {string} [options] those that the package was called with, as text; absent if its profile does not hold
 */

/** Stands in the text of options for what only the config's own text can tell apart. */
const FUNCTION = '<function>';
const DEEPEST = 12;

/** By a hook's function, as configs often copy a plugin to change its `enforce`. @type {WeakMap<Function, Origin>} */
const byHook = new WeakMap();
/** @type {WeakMap<object, Origin>} */
const byPlugin = new WeakMap();

/** @param {any} value @param {object[]} [parents] @returns {string} */
function textOf(value, parents = []) {
  if (value instanceof RegExp || value instanceof URL || value instanceof Date) return String(value);
  if (Object(value) !== value) return typeof value === 'string' ? JSON.stringify(value) : String(value);
  const isPlain = [null, Object.prototype, Array.prototype].includes(Object.getPrototypeOf(value));
  if (value instanceof Map || value instanceof Set) return textOf([...value], [...parents, value]);
  if (!isPlain || parents.includes(value) || parents.length > DEEPEST) return FUNCTION;
  return `{${Object.entries(value).map(([name, item]) => `${name}:${textOf(item, [...parents, value])}`)}}`;
}

/** @param {any} plugin @returns {Function[]} */
function hooksOf(plugin) {
  return Object.values(Object.getOwnPropertyDescriptors(plugin))
    .map(({ value }) => (typeof value === 'function' ? value : value?.handler))
    .filter((hook) => typeof hook === 'function');
}

/** @param {any} made a plugin, a list of them or a promise, or anything else @param {Origin} origin */
function tag(made, origin) {
  if (made instanceof Promise) {
    // The config is left to handle a failure.
    made.then((value) => tag(value, origin)).catch(() => {});
  } else if (Array.isArray(made)) {
    for (const item of made) tag(item, origin);
  } else if (made && typeof made === 'object' && 'name' in made) {
    if (hooksOf(made).length === 0) byPlugin.set(made, origin);
    for (const hook of hooksOf(made)) if (!byHook.has(hook)) byHook.set(hook, origin);
  }
}

/** @param {string} name @param {string} file one of the package's */
function ownerOfPackage(name, file) {
  const owner = ownerNamed(name);
  const folder = /^.*[/\\]node_modules[/\\](?:@[^/\\]+[/\\])?[^/\\]+/.exec(file)?.[0] ?? '';
  const manifest = path.join(folder, 'package.json');
  if (!owner.version) {
    const text = unobserved(() => (fs.existsSync(manifest) ? fs.readFileSync(manifest, 'utf8') : '{}'));
    const { name: published, version = 'unversioned' } = JSON.parse(text.replace(/^\uFEFF/, ''));
    owner.version = String(version);
    owner.profile = profileOf(published, owner.version);
  }
  return owner;
}

/** @param {any} exported @param {Owner} owner @param {string} name the export's @returns {any} */
function watched(exported, owner, name) {
  if (typeof exported !== 'function') {
    tag(exported, { owner });
    return exported;
  }
  return new Proxy(exported, {
    apply(original, self, args) {
      // Inside a hook, a package is only a library of that plugin's.
      if (currentScope()?.owner !== CONFIG) return Reflect.apply(original, self, args);
      const holds = owner.profile && (owner.profile.holdsFor?.(args[0]) ?? true);
      const options = holds ? `${name}${textOf(args)}` : undefined;
      const made = within({ owner, atStart: true }, () => Reflect.apply(original, self, args));
      tag(made, { owner, options });
      return made;
    },
    get(original, key) {
      const isFixed = Object.getOwnPropertyDescriptor(original, key)?.writable === false;
      return key === 'default' && !isFixed ? watched(original[key], owner, name) : original[key];
    },
  });
}

/** @param {any} exports a namespace, or what `require` gives @param {Owner} owner */
function watchedExports(exports, owner) {
  const isBag = typeof exports === 'object' && [null, Object.prototype].includes(Object.getPrototypeOf(exports ?? 0));
  if (!isBag || typeof exports.name === 'string') return watched(exports, owner, 'default');
  // A namespace's names cannot be given other values, so each is passed on by a getter.
  const copy = {};
  for (const name of Object.getOwnPropertyNames(exports)) {
    /** @type {[unknown, unknown] | undefined} */
    let last;
    Object.defineProperty(copy, name, {
      enumerable: Object.prototype.propertyIsEnumerable.call(exports, name),
      set: (value) => Reflect.set(exports, name, value),
      get() {
        if (!last || last[0] !== exports[name]) last = [exports[name], watched(exports[name], owner, name)];
        return last[1];
      },
    });
  }
  return copy;
}

/**
 * Loads a package for the config under the package's own name, and gives its exports with the functions watched.
 * @param {string} name @param {string} file @param {() => any} load gives the exports, or a promise of them
 */
function loadPackage(name, file, load) {
  if (currentScope()?.owner !== CONFIG) return load();
  const owner = ownerOfPackage(name, file);
  const loaded = within({ owner, atStart: true }, load);
  const watch = (/** @type {any} */ exports) => watchedExports(exports, owner);
  return loaded instanceof Promise ? loaded.then(watch) : watch(loaded);
}

/**
 * Plugins that the project wrote are one family if their names start alike, as `icons:pre` and `icons:post` do.
 * @param {any} plugin @returns {Origin}
 */
function originOf(plugin) {
  let origin = byPlugin.get(plugin);
  if (!origin) {
    const [first, ...others] = hooksOf(plugin).map((hook) => byHook.get(hook));
    const family = String(plugin.name)
      .replace(/^(vite|rollup):/, '')
      .split(':', 1)[0];
    origin = first && others.every((other) => other === first) ? first : { owner: ownerNamed(`plugin ${family}`) };
    origin.owner.hasPlugins = true;
    byPlugin.set(plugin, origin);
  }
  return origin;
}

/** For plugins that another gave in its own place. @param {any[]} plugins @param {any} parent */
function inherit(plugins, parent) {
  for (const plugin of plugins) if (!byPlugin.has(plugin)) byPlugin.set(plugin, originOf(parent));
}

module.exports = { FUNCTION, loadPackage, originOf, inherit };
