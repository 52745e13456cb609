// Vite's rules for laying one config over another.

/** @param {any} value */
function isPlain(value) {
  return Object(value) === value && [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

/** @param {any} alias either form @returns {{ find: string | RegExp, replacement: string }[]} */
function aliasList(alias = []) {
  return Array.isArray(alias) ? alias : Object.entries(alias).map(([find, replacement]) => ({ find, replacement }));
}

/** The later aliases win, so in a list they come first. @param {any} earlier @param {any} later */
function mergeAlias(earlier, later) {
  return isPlain(earlier) && isPlain(later) ? { ...earlier, ...later } : [...aliasList(later), ...aliasList(earlier)];
}

/** @param {any} base @param {any} overrides @returns {any} */
function mergeConfig(base, overrides) {
  if (typeof base === 'function' || typeof overrides === 'function') {
    throw new TypeError('mergeConfig takes objects: call a config that is a function first');
  }
  if (base === overrides) return base;
  const merged = { ...base };
  for (const [name, value] of Object.entries(overrides ?? {})) {
    if (value !== undefined && value !== null) merged[name] = mergeValue(name, merged[name], value);
  }
  return merged;
}

/** @param {string} name @param {any} earlier @param {any} later */
function mergeValue(name, earlier, later) {
  if (earlier === undefined || earlier === null) return later;
  if (name === 'alias') return mergeAlias(earlier, later);
  if (name === 'allowedHosts' && (earlier === true || later === true)) return true;
  if (name === 'assetsInclude' || Array.isArray(earlier) || Array.isArray(later)) return [earlier, later].flat();
  return isPlain(earlier) && isPlain(later) ? mergeConfig(earlier, later) : later;
}

module.exports = { aliasList, mergeAlias, mergeConfig };
