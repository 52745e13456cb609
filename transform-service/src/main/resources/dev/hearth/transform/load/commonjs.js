/**
 * What `import * as` gives for a CommonJS module. Its hidden `__node` is the same under Node's rule, by which the
 * default export is always the whole.
 * @param {any} exports
 */
export function namespaceOf(exports) {
  const properties = Object(exports) === exports ? exports : {};
  const isMarked = properties.__esModule && 'default' in properties;
  const namespace = view(properties, isMarked ? () => properties.default : () => exports);
  return Object.defineProperty(namespace, '__node', { value: isMarked ? view(properties, () => exports) : namespace });
}

/**
 * Reads go to the exports object itself, so they stay live and reach inherited and late properties too.
 * @param {any} properties
 * @param {() => unknown} getDefault
 * @returns {Record<string, unknown>}
 */
function view(properties, getDefault) {
  const namespace = Object.create(new Proxy({}, { get: (_, name) => properties[name] }));
  for (const name of [...new Set([...Object.keys(properties), 'default'])].sort()) {
    Object.defineProperty(namespace, name, {
      enumerable: true,
      get: name === 'default' ? getDefault : () => properties[name],
    });
  }
  return Object.defineProperty(namespace, Symbol.toStringTag, { value: 'Module' });
}
