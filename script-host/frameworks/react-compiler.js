// The `compiler` option of React's plugin, which runs the React Compiler of the project's oxc-transform-react.
const fs = require('node:fs');
const path = require('node:path');
const { current } = require('../config/current.js');
const { Fault } = require('../faults.js');
const { Resolver } = require('../modules/resolve.js');
const { platform } = require('../platform.js');

const PACKAGE = 'oxc-transform-react';

/** The compiler changes only code that may hold a component or a hook. @param {any} options */
function codeFilterFor({ compilationMode }) {
  if (compilationMode === 'all') return /./;
  return compilationMode === 'annotation' ? /['"]use memo['"]/ : /\b(?:[A-Z]|use[A-Z\d])|memo|forwardRef/;
}

/** The module that compiled components import. @param {any} options */
function runtimeFor({ target }) {
  return ['17', '18'].includes(target) ? 'react-compiler-runtime' : 'react/compiler-runtime';
}

/** JSX is left for Hearth's own step, which adds Fast Refresh. @param {any} pluginOptions those of React's plugin */
function reactCompiler({ compiler, include = /\.[jt]sx?$/, exclude = /\/node_modules\// }) {
  const { logDiagnostics, ...options } = compiler === true ? /** @type {any} */ ({}) : compiler;
  let entry = '';
  let version = '';
  return {
    name: 'vite:react-compiler',
    enforce: 'pre',
    config: () => ({ optimizeDeps: { include: [runtimeFor(options)] } }),
    configResolved(/** @type {{ root: string }} */ { root }) {
      const resolver = new Resolver(['node', 'import']);
      const folder = resolver.packageFolder(PACKAGE, root);
      if (!folder) {
        const problem = `the compiler option of React's plugin needs the package ${PACKAGE}, which is not installed`;
        throw new Fault(problem, { file: current.request.file, fix: `run: npm install -D ${PACKAGE}` });
      }
      entry = resolver.resolve(PACKAGE, root) ?? '';
      version = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8')).version;
    },
    getCacheKey: (/** @type {any} */ { serializeObject }) => `1 ${version} ${serializeObject(options)}`,
    transform: {
      filter: { id: { include, exclude }, code: codeFilterFor(options) },
      /** @this {any} @param {string} code @param {string} id */
      async handler(code, id) {
        const { transform } = await platform.importFile(entry);
        const reactCompiler = logDiagnostics ? { ...options, reportDiagnostics: true } : options;
        const result = await transform(id.split('?')[0], code, { jsx: 'preserve', reactCompiler, sourcemap: true });
        const messages = result.errors.map((/** @type {any} */ { message, codeframe }) => codeframe ?? message);
        if (result.fatal) this.error(messages.join('\n'));
        for (const message of messages) this.warn(message);
        return { code: result.code, map: result.map };
      },
    },
  };
}

module.exports = { reactCompiler, codeFilterFor, runtimeFor };
