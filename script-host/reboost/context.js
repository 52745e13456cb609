// The `this` of a Reboost hook.
const path = require('node:path');
const { log } = require('../channel.js');
const { moduleInfo } = require('../plugins/context.js');
const { chain, positionsOf } = require('../plugins/source-maps.js');
const { resolveFunction } = require('./resolve.js');

/** @param {any} options Reboost's @param {any} host the context of the hook that runs these @param {string} file */
function contextFor(options, host, file) {
  const rootRelative = (/** @type {string} */ target) => path.relative(options.rootDir, target).replaceAll('\\', '/');
  return {
    config: options,
    meta: moduleInfo(file).meta,
    resolve: resolveFunction(options),
    rootRelative,
    addDependency: (/** @type {string} */ dependency) => host.addWatchFile(dependency),
    emitWarning: (/** @type {string} */ message) => log('warn', message),
    getCompatibleSourceMap: (/** @type {any} */ map) => ({
      ...map,
      sourceRoot: undefined,
      sources: map.sources?.map((/** @type {string} */ source) =>
        rootRelative(path.resolve(options.rootDir, source || file)),
      ),
    }),
    getSourceMapComment: (/** @type {unknown} */ map) =>
      `\n/*# sourceMappingURL=data:application/json;charset=utf-8;base64,${Buffer.from(JSON.stringify(map)).toString('base64')} */`,
    mergeSourceMaps: (/** @type {any} */ older, /** @type {any} */ newer) => ({
      ...older,
      ...chain([older, positionsOf(newer) ?? newer]),
    }),
    get chalk() {
      return require('./chalk.js').chalk;
    },
    get MagicString() {
      return require('magic-string');
    },
  };
}

module.exports = { contextFor };
