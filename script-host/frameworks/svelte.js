// Stands in for @sveltejs/vite-plugin-svelte.
const fs = require('node:fs');
const path = require('node:path');
const { current } = require('../config/current.js');
const { Resolver } = require('../modules/resolve.js');
const { marker } = require('./built-in.js');

const honoured = ['compilerOptions', 'preprocess', 'extensions', 'configFile', 'onwarn', 'emitCss'];
const resolve = {
  conditions: ['svelte', 'module', 'browser', 'development|production'],
  mainFields: ['svelte', 'browser', 'module', 'jsnext:main', 'jsnext', 'main'],
  dedupe: ['svelte'],
};

/** @param {string} folder */
function manifestIn(folder) {
  const file = path.join(folder, 'package.json');
  current.trace.observe(file, 'CONTENT');
  return fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8').replace(/^\uFEFF/, '')) : {};
}

/**
 * The packages that ship Svelte's own files. They are served file by file: were their scripts bundled, their components
 * would import a second copy of each.
 * @param {string} folder @param {Set<string>} [found]
 */
function componentPackages(folder, found = new Set()) {
  const { dependencies, devDependencies } = manifestIn(folder);
  for (const name of Object.keys({ ...dependencies, ...(found.size === 0 && devDependencies) })) {
    const installed = !found.has(name) && new Resolver([], current.trace.observe).packageFolder(name, folder);
    const manifest = installed ? manifestIn(installed) : {};
    if (installed && (manifest.svelte || JSON.stringify(manifest.exports ?? '').includes('"svelte":'))) {
      componentPackages(fs.realpathSync(installed), found.add(name));
    }
  }
  return found;
}

/** @param {object} [options] */
function svelte(options = {}) {
  const implied = { resolve, optimizeDeps: { exclude: [...componentPackages(process.cwd())] } };
  return [marker({ name: 'svelte', pluginName: 'vite-plugin-svelte', honoured, implied }, options)];
}

/** Plain data, so that a config that uses it can be cached; the Svelte step gives it its functions. */
function vitePreprocess({ script = false, style = true } = {}) {
  return { builtInPreprocess: { script, style: style !== false } };
}

module.exports = { svelte, vitePreprocess };
