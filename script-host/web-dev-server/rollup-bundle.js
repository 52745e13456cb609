// The parts of @web/dev-server-rollup that need Rollup's own packages, which the project has installed with it.
const { createRequire } = require('node:module');
const path = require('node:path');
const { current } = require('../config/current.js');
const { Fault } = require('../faults.js');
const { Resolver } = require('../modules/resolve.js');

const GENERATED = '__rollup-generated__';

/** @param {string} name */
function installed(name) {
  const resolver = new Resolver(['node', 'require'], current.trace.observe);
  const { folder } = current.request ?? { folder: process.cwd() };
  const owner = resolver.resolve('@web/dev-server-rollup', folder);
  const file = (owner && resolver.resolve(name, path.dirname(owner))) ?? resolver.resolve(name, folder);
  if (!file) throw new Fault(`cannot find "${name}"`, { fix: `run: npm install -D ${name}` });
  current.trace.packages.add(name);
  return createRequire(file)(file);
}

/** @param {object} [options] */
function nodeResolve(options) {
  return installed('@rollup/plugin-node-resolve').nodeResolve(options);
}

/** Serves each entry as a bundle, which is made again after any of its files changes. @param {{ rollupConfig: any }} options */
function rollupBundlePlugin({ rollupConfig }) {
  /** @type {any} */
  let server;
  /** The text of each output, by its URL's path or, for a generated one, its name. @type {Promise<Map<string, unknown>> | undefined} */
  let outputs;

  async function build() {
    if (Array.isArray(rollupConfig.output))
      throw new Fault('rollupConfig has a list of outputs', { fix: 'give it one output.' });
    const bundle = await installed('rollup').rollup(rollupConfig);
    server.fileWatcher.add(bundle.watchFiles.filter((/** @type {string} */ file) => !file.includes('\0')));
    const names = { chunkFileNames: `${GENERATED}[name].js`, assetFileNames: `${GENERATED}[name][extname]` };
    const { output } = await bundle.generate({ ...rollupConfig.output, ...names });
    const keyOf = (/** @type {any} */ { isEntry, facadeModuleId, fileName }) =>
      isEntry ? `/${path.relative(server.config.rootDir, facadeModuleId).replaceAll('\\', '/')}` : fileName;
    return new Map(output.map((/** @type {any} */ file) => [keyOf(file), file.code ?? Buffer.from(file.source)]));
  }

  return {
    name: 'rollup-bundle',
    serverStart(/** @type {any} */ given) {
      server = given;
      server.fileWatcher.on('all', () => {
        outputs = undefined;
      });
    },
    async serve(/** @type {any} */ context) {
      outputs ??= build().catch((error) => {
        outputs = undefined;
        throw error;
      });
      const files = await outputs;
      const body = files.get(context.path) ?? files.get(path.posix.basename(context.path));
      return body === undefined ? undefined : { body, type: typeof body === 'string' ? 'js' : undefined };
    },
  };
}

module.exports = { nodeResolve, rollupBundlePlugin };
