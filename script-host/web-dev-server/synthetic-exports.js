// Rollup's `syntheticNamedExports`, which gives the names of a CommonJS module. A browser needs each name declared, so
// an importer gets a small module that declares the ones it takes.

const PREFIX = '\0named-exports:';

/** @typedef {{ from: string, holder: string, names: string[] }} Wanted */

/** @param {Wanted} wanted */
function syntheticId(wanted) {
  return `${PREFIX}${encodeURIComponent(JSON.stringify(wanted))}/exports.js`;
}

/** Undefined for any other module. @param {string} id */
function syntheticModule(id) {
  if (!id.startsWith(PREFIX)) return undefined;
  /** @type {Wanted} */
  const { from, holder, names } = JSON.parse(decodeURIComponent(id.slice(PREFIX.length, id.lastIndexOf('/'))));
  const declarations = [...new Set(['default', ...names])].map((name, i) => {
    const key = /^["']/.test(name) ? name : JSON.stringify(name);
    return `const name${i} = ${key} in real ? real[${key}] : real.${holder}?.[${key}]; export { name${i} as ${name} };`;
  });
  return [`import * as real from ${JSON.stringify(from)};`, ...declarations].join('\n');
}

module.exports = { syntheticId, syntheticModule };
