// A config as JSON for the server. What JSON cannot hold stays here, behind a handle.

/** @type {unknown[]} */
const live = [];

/** Whether an object is more than its fields: an instance of a class, or a PostCSS plugin. @param {any} value */
function hasBehaviour(value) {
  const prototype = Object.getPrototypeOf(value);
  return (prototype !== null && prototype !== Object.prototype && !Array.isArray(value)) || 'postcssPlugin' in value;
}

/** @param {any} value @param {object[]} [parents] @returns {any} */
function toData(value, parents = []) {
  if (typeof value === 'bigint' || typeof value === 'symbol') return String(value);
  if (Object(value) !== value) return value;
  if (value instanceof RegExp) return { $regexp: value.source, flags: value.flags };
  if (value instanceof Uint8Array) return new TextDecoder().decode(value);
  if (typeof value.href === 'string' && value instanceof URL) return value.href;
  if (typeof value === 'function' || hasBehaviour(value) || parents.includes(value)) {
    return { $live: String(live.push(value) - 1) };
  }
  const convert = (/** @type {unknown} */ item) => toData(item, [...parents, value]);
  if (Array.isArray(value)) return value.map(convert);
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, convert(item)]));
}

/** @param {any} data @returns {any} */
function fromData(data) {
  if (Object(data) !== data) return data;
  if (Array.isArray(data)) return data.map(fromData);
  if ('$regexp' in data) return new RegExp(data.$regexp, data.flags);
  if ('$bytes' in data) return Buffer.from(data.$bytes, 'base64');
  if ('$live' in data) return live[data.$live];
  return Object.fromEntries(Object.entries(data).map(([name, item]) => [name, fromData(item)]));
}

/** @param {{ handle: string, values: unknown[] }} request */
async function callLive({ handle, values }) {
  const { withinDeadline } = require('../deadline.js');
  const called = fromData({ $live: handle });
  return { value: await withinDeadline(`the config's function ${called.name}`, () => called(...fromData(values))) };
}

module.exports = { toData, fromData, callLive };
