// What a build of a WMR project holds: every page of its root, and every other file there that is not bundled.
const fs = require('node:fs');
const path = require('node:path');
const { isInside } = require('../config/output-folder.js');
const { staticFilesIn } = require('../config/static-files.js');

/** Sources that no browser reads, and the project's own settings. */
const NOT_COPIED =
  /\.([cm]?ts|[jt]sx|s[ac]ss|less)$|(^|\/)(package(-lock)?\.json|yarn\.lock|pnpm-lock\.yaml|[jt]sconfig\.json|\w+\.config\.\w+)$/;

/** @param {any} options WMR's @param {boolean} building */
function forBuild({ cwd, root, out, sourcemap, minify, output }, building) {
  const outDir = path.resolve(cwd, out);
  const skipped = [outDir, path.join(root, 'dist'), path.join(root, 'build')];
  const pages =
    building && fs.existsSync(root) ? staticFilesIn(root, skipped).filter((file) => /\.html$/.test(file)) : [];
  const build = {
    outDir,
    emptyOutDir: isInside(cwd, outDir) || undefined,
    sourcemap,
    minify,
    rollupOptions: { input: pages.length > 0 ? pages : undefined, output: Object.assign({}, ...[output].flat()) },
  };

  /** @this {any} @param {unknown} _options @param {Record<string, any>} bundle */
  function generateBundle(_options, bundle) {
    const { config } = this.environment;
    // A page may fetch the JSON or the image that a script imports, so only code is left out for being bundled.
    const bundled = new Set(
      [...this.getModuleIds()].map((id) => id.split('?')[0]).filter((id) => /\.([cm]?js|css)$/.test(id)),
    );
    for (const file of staticFilesIn(config.root, [...skipped, path.resolve(config.root, config.build.outDir)])) {
      const fileName = path.relative(config.root, file).replaceAll('\\', '/');
      if (bundle[fileName] || bundled.has(file) || /\.html$/.test(file) || NOT_COPIED.test(fileName)) continue;
      this.emitFile({ type: 'asset', fileName, source: fs.readFileSync(file) });
    }
  }
  return { build, plugins: building ? [{ name: 'wmr-static-files', enforce: 'post', generateBundle }] : [] };
}

module.exports = { forBuild };
