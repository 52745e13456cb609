// A build of a Reboost project: a copy of the first content server's folder, with a bundle in the place of each entry's
// output file.
const fs = require('node:fs');
const path = require('node:path');
const { log } = require('../channel.js');
const { isInside, outputFolder } = require('../config/output-folder.js');
const { staticFilesIn } = require('../config/static-files.js');
const { Fault } = require('../faults.js');
const { createApp } = require('../server/koa.js');
const { setUp, stopAll } = require('./setup.js');

const ENTRY = '\0reboost-entry:';
/** What these write cannot run without hot updates. Hearth's own compiler takes the place of Vue's. */
const FOR_DEVELOPMENT = ['react-refresh-plugin', 'prefresh-plugin', 'vue-plugin'];
const STATIC_FILE = /\.(html?|css|png|jpe?g|gif|svg|webp|avif|ico|woff2?|ttf|otf|mp[34]|webm|webmanifest)$/i;

/** The folder that the output mirrors. @param {string[]} outputs @param {string | undefined} content */
function mirroredFolder(outputs, content) {
  let folder = content ?? path.dirname(outputs[0]);
  while (!outputs.every((file) => isInside(folder, file)) && folder !== path.dirname(folder))
    folder = path.dirname(folder);
  return folder;
}

/** @param {any} options Reboost's @param {any[]} plugins Reboost's @param {import('../config/evaluate.js').Request} request */
function forBuild(options, plugins, request) {
  const { rootDir, entries, contentServer } = options;
  if (entries.length === 0)
    throw new Fault('there are no entries to build', {
      fix: "add one: entries: [['./src/index.js', './public/bundle.js']]",
    });
  /** @type {string[]} */
  const outputs = entries.map((/** @type {string[]} */ entry) => path.resolve(rootDir, entry[1]));
  const content = contentServer.find((/** @type {any} */ { root }) => outputs.every((file) => isInside(root, file)));
  const mirrored = mirroredFolder(outputs, content?.root);
  const nameOf = (/** @type {string} */ file) => path.relative(mirrored, file).replaceAll('\\', '/');
  const outDir = outputFolder(request.folder, content?.root);
  const holdsSources = content && isInside(content.root, request.file);
  const running = plugins.filter(({ name }) => !FOR_DEVELOPMENT.includes(name));

  /** @param {string} id */
  function load(id) {
    const [input, , global] = entries[Number(id.slice(ENTRY.length))];
    const from = JSON.stringify(path.resolve(rootDir, input));
    return global ? `import * as entry from ${from};\nself[${JSON.stringify(global)}] = entry;` : `import ${from};`;
  }

  /** @this {any} */
  function generateBundle() {
    if (!holdsSources) return;
    log('once', "The content server's folder holds the whole project, so only its pages, styles and media are copied.");
    const { root, build } = this.environment.config;
    const files = staticFilesIn(content.root, [outDir, path.resolve(root, build.outDir)]);
    for (const file of files.filter((name) => STATIC_FILE.test(name)))
      this.emitFile({ type: 'asset', fileName: nameOf(file), source: fs.readFileSync(file) });
  }

  const filter = { id: new RegExp(`^${ENTRY}`) };
  const plugin = {
    name: 'reboost:entries',
    enforce: 'pre',
    buildStart: () => setUp(options, running, createApp(), contentServer.map(createApp)),
    resolveId: { filter, handler: (/** @type {string} */ id) => id },
    load: { filter, handler: load },
    generateBundle,
    closeBundle: () => stopAll(running),
  };
  const config = {
    base: content ? content.basePath.replace(/\/?$/, '/') : './',
    appType: 'mpa',
    publicDir: content && !holdsSources ? content.root : false,
    entries: undefined,
    build: {
      outDir,
      // A folder that development writes to may hold the user's own pages too.
      emptyOutDir: !outputs.some((file) => isInside(outDir, file)),
      assetsDir: path.posix.join(path.posix.dirname(nameOf(outputs[0])), 'assets'),
      rollupOptions: {
        input: Object.fromEntries(outputs.map((file, i) => [nameOf(file), ENTRY + i])),
        output: { entryFileNames: '[name]' },
      },
    },
  };
  const hasVue = plugins.some(({ name }) => name === 'vue-plugin');
  return { config, implied: hasVue ? require('../frameworks/vue.js')().builtIn : {}, plugin, running };
}

module.exports = { forBuild };
