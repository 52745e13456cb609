// Vue's JSX, through its Babel plugin. Types are left for esbuild.
const { createHash } = require('node:crypto');
const { transformWithBabel } = require('./babel.js');

const DEFAULT_NAME = '_jsx_default';

/**
 * A Babel plugin that lists the components which a module exports, giving a default one a name.
 * @param {string[]} definers @param {string[]} found
 */
function exportedComponents(definers, found) {
  const defines = (/** @type {any} */ node) => node?.type === 'CallExpression' && definers.includes(node.callee.name);
  return (/** @type {any} */ { types }) => ({
    visitor: {
      Program(/** @type {any} */ program) {
        for (const statement of program.get('body')) {
          const { declaration } = statement.node;
          if (statement.isExportDefaultDeclaration() && defines(declaration)) {
            const name = () => types.identifier(DEFAULT_NAME);
            statement.replaceWithMultiple([
              types.variableDeclaration('const', [types.variableDeclarator(name(), declaration)]),
              types.exportDefaultDeclaration(name()),
            ]);
          }
        }
        program.scope.crawl();
        for (const [name, { path, referencePaths }] of Object.entries(program.scope.bindings)) {
          const isExported = referencePaths.some(
            (/** @type {any} */ use) => use.isExportDeclaration() || /^Export/.test(use.parent.type),
          );
          if (defines(path.node.init) && isExported) found.push(name);
        }
      },
    },
  });
}

/** @param {import('./run.js').Task} task */
async function compile(task) {
  const { babelPlugins = [], defineComponentName = ['defineComponent'], hot, production, ...options } = task.options;
  /** @type {string[]} */
  const components = [];
  const jsx = await task.load('@vue/babel-plugin-jsx');
  const plugins = [[jsx.default ?? jsx, options], ...babelPlugins];
  if (hot) plugins.unshift(exportedComponents(defineComponentName, components));
  if (options.resolveType) task.repeatable = false;
  const { code, map } = await transformWithBabel(task, { plugins });
  if (components.length === 0) return { code, map };
  const idOf = (/** @type {string} */ name) =>
    createHash('sha256').update(`${task.name} ${name}`).digest('hex').slice(0, 8);
  const table = components.map((name) => `"${idOf(name)}": ${name}`);
  const footer = `import { registerAll as _jsx_register } from "hearth:vue-refresh";\nimport.meta.hot.accept(_jsx_register(import.meta.hot, { ${table} }));`;
  return { code: `${code}\n${footer}`, map };
}

module.exports = { compile };
