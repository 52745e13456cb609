// Turns what esbuild prints for an ES module into the body of a function, with every line where it was.

const IMPORT = /^import (?:([^"]*?) from )?("(?:[^"\\]|\\.)*")(?: (?:with|assert) \{[^}]*\})?;$/gm;
const EXPORT_ALL = /^export \* from ("(?:[^"\\]|\\.)*");$/gm;
const EXPORT_CLAUSE = /^export (\{[^}]*\});$/m;
const COMMONJS_EXPORT = /^export default (?=require_)/m;

/** With template literals lowered, no string can hold a line that looks like an import. */
const ESBUILD_FLAGS = [
  '--format=esm',
  '--supported:template-literal=false',
  '--legal-comments=none',
  '--sourcemap=external',
  '--define:import.meta=__meta',
];

/** @param {string} clause as in `a, { b as c }` @param {string} namespace */
function declarations(clause, namespace) {
  const whole = /\* as (\S+)/.exec(clause)?.[1];
  const first = /^[^{*,\s]+/.exec(clause)?.[0];
  const named = /\{[^}]*\}/.exec(clause)?.[0].replaceAll(' as ', ': ').replaceAll('\n', '');
  return [whole, first && `{ default: ${first} }`, named]
    .filter(Boolean)
    .map((target) => `const ${target} = ${namespace};`);
}

/** @param {string} code */
function withOwnDynamicImports(code) {
  if (!/\bimport\(/.test(code)) return code;
  const tokens = [...require('acorn').tokenizer(code, { ecmaVersion: 'latest' })];
  const calls = tokens.filter((token, i) => token.type.keyword === 'import' && tokens[i + 1]?.type.label === '(');
  return calls.reduce((text, { start, end }) => `${text.slice(0, start)}__load${text.slice(end)}`, code);
}

/**
 * The body expects `__import`, `__load` and `__meta`, and fills `__exports`.
 * @param {string} code
 * @param {boolean} mayWait whether it becomes an async function
 */
function toFunctionBody(code, mayWait) {
  /** @type {string[]} */
  const hoisted = [];
  const load = (/** @type {string} */ specifier) => `${mayWait ? 'await ' : ''}__import(${specifier})`;
  const blank = (/** @type {string} */ statement) => statement.replace(/[^\n]/g, '');
  const body = withOwnDynamicImports(code)
    .replace(/^#!.*/, '')
    .replace(IMPORT, (statement, clause = '', specifier) => {
      const namespace = `__namespace${hoisted.length}`;
      hoisted.push(`const ${namespace} = ${load(specifier)};`, ...declarations(clause, namespace));
      return blank(statement);
    })
    .replace(EXPORT_ALL, (_, specifier) => `Object.assign(__exports, ${load(specifier)}, { default: undefined });`)
    .replace(
      EXPORT_CLAUSE,
      (_, clause) => `Object.assign(__exports, ${clause.replace(/(\S+) as ([^\s,]+)/g, '$2: $1')});`,
    )
    .replace(COMMONJS_EXPORT, '__exports.default = ');
  return { body: hoisted.join('') + body, isCommonJs: COMMONJS_EXPORT.test(code) };
}

module.exports = { ESBUILD_FLAGS, toFunctionBody };
