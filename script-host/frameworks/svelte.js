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

const TOOLS = /^(@sveltejs\/|svelte-(check|preprocess)$)|-plugin-/;

/** @param {string} folder */
function manifestIn(folder) {
  const file = path.join(folder, 'package.json');
  current.trace.observe(file, 'CONTENT');
  return fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8').replace(/^\uFEFF/, '')) : {};
}

/**
 * The packages that ship Svelte's own files. They are served file by file: were their scripts bundled, their components
 * would import a second copy of each.
 * @param {string} root
 */
function componentPackages(root) {
  const resolver = new Resolver([], current.trace.observe);
  const found = new Set();
  const folders = new Set([root]);
  for (const folder of folders) {
    const manifest = manifestIn(folder);
    for (const name of Object.keys({ ...neededBy(manifest), ...(folder === root && manifest.devDependencies) })) {
      const installed = resolver.packageFolder(name, folder);
      if (!installed) continue;
      const own = manifestIn(installed);
      const shipsSvelte = own.svelte || JSON.stringify(own.exports ?? '').includes('"svelte":');
      if (shipsSvelte) found.add(name);
      // A plain package that builds on Svelte may import one that ships its files. Tools for Svelte never reach a page.
      if (shipsSvelte || (neededBy(own).svelte && !TOOLS.test(name))) folders.add(fs.realpathSync(installed));
    }
  }
  return found;
}

/** @param {any} manifest */
function neededBy({ dependencies, peerDependencies, optionalDependencies }) {
  return { ...dependencies, ...peerDependencies, ...optionalDependencies };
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
