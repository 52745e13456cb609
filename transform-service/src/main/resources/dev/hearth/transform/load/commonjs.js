/**
 * What `import * as` gives for a CommonJS module. Reads go to the exports object itself, so they stay live and reach
 * inherited and late properties too.
 * @param {any} exports
 * @returns {Record<string, unknown>}
 */
export function namespaceOf(exports) {
  const properties = Object(exports) === exports ? exports : {};
  /** @type {Record<string, unknown>} */
  const namespace = Object.create(new Proxy({}, { get: (_, name) => properties[name] }));
  const names = new Set([...Object.keys(properties), 'default']);
  for (const name of [...names].sort()) {
    const isWhole = name === 'default' && !(properties.__esModule && 'default' in properties);
    Object.defineProperty(namespace, name, { enumerable: true, get: isWhole ? () => exports : () => properties[name] });
  }
  return Object.defineProperty(namespace, Symbol.toStringTag, { value: 'Module' });
}
