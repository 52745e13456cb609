// The `transform` hook of Reboost's first versions, over Babel's tree.
const babel = require('@babel/core');
const { callHook } = require('../plugins/hooks.js');

/** @param {{ code: string, file: string }} content @param {any[]} plugins */
async function transformBabelTree({ code, file }, plugins) {
  const options = { babelrc: false, configFile: false, browserslistConfigFile: false, sourceType: 'module' };
  const tools = { traverse: babel.traverse, types: babel.types };
  let ast = babel.parseSync(code, options);
  for (const plugin of plugins)
    ast = (await callHook(plugin, 'transform', plugin, [{ ast }, tools, file], file))?.ast ?? ast;
  const printed = babel.transformFromAstSync(ast, code, { ...options, sourceMaps: true, sourceFileName: file });
  return { code: printed.code, map: printed.map };
}

module.exports = { transformBabelTree };
