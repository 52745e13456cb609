// `transformAST`, over an ESTree tree and estree-toolkit.
const { Fault } = require('../faults.js');
const { callHook } = require('../plugins/hooks.js');

const toolkit = /** @type {any} */ (require('estree-toolkit'));

function babelStyle() {
  return new Fault("it expects Babel's traverse and types, which only Reboost's earliest versions gave", {
    fix: 'write it as transformAST(programPath, toolkit): call programPath.traverse({ Literal(path) { … } }) with ESTree names, and use toolkit.is and toolkit.builders in place of types.',
  });
}

/** The toolkit has a `traverse` and `types` too, which would take a plugin for Babel's without doing anything. */
const guardedToolkit = {
  ...toolkit,
  traverse(/** @type {any} */ node, /** @type {unknown[]} */ ...rest) {
    if (typeof node?.traverse === 'function') throw babelStyle();
    return toolkit.traverse(node, ...rest);
  },
  types: new Proxy(
    {},
    {
      get() {
        throw babelStyle();
      },
    },
  ),
};

/** @param {{ code: string, file: string, context: object }} content @param {any[]} plugins */
async function transformTree({ code, file, context }, plugins) {
  const tree = require('acorn').parse(code, { ecmaVersion: 'latest', sourceType: 'module', locations: true });
  /** @type {any} */
  let program;
  toolkit.traverse(tree, {
    $: { scope: true },
    Program: (/** @type {unknown} */ found) => {
      program = found;
    },
  });
  for (const plugin of plugins) await callHook(plugin, 'transformAST', context, [program, guardedToolkit, file], file);
  // The printer prefers a literal's old spelling to its new value.
  toolkit.traverse(tree, {
    Literal: (/** @type {any} */ { node }) => {
      if (!node.regex && !node.bigint) node.raw = undefined;
    },
  });
  const { GenMapping, addMapping, toEncodedMap } = require('@jridgewell/gen-mapping');
  const map = new GenMapping();
  const sourceMap = {
    addMapping: (/** @type {any} */ { generated, original }) => addMapping(map, { generated, original, source: file }),
  };
  return {
    code: require('astring').generate(tree, { sourceMap: /** @type {any} */ (sourceMap) }),
    map: toEncodedMap(map),
  };
}

module.exports = { transformTree };
