// What `getCacheKey` is given.

/**
 * Like JSON, but with sorted keys, and with the source of functions and regular expressions.
 * @param {any} value @param {string[]} [omitted] dotted paths to leave out @returns {string}
 */
function serializeObject(value, omitted = [], prefix = '') {
  if (typeof value === 'function' || value instanceof RegExp) return String(value);
  if (Object(value) !== value) return typeof value === 'string' ? JSON.stringify(value) : String(value);
  if (value instanceof Date) return value.toISOString();
  const object = value instanceof Map || value instanceof Set ? [...value] : value;
  const fields = Object.keys(object)
    .sort()
    .filter((name) => !omitted.includes(prefix + name))
    .map((name) => `${JSON.stringify(name)}:${serializeObject(object[name], omitted, `${prefix}${name}.`)}`);
  return `{${fields}}`;
}

module.exports = { serializeObject };
