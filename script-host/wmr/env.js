// WMR gives pages every variable of the env files. Here one without its prefix reaches only the code that names it.
const { askAndWait } = require('../channel.js');
const { current } = require('../config/current.js');
const { observer } = require('../observe/observer.js');
const { loadEnv } = require('../vite/api.js');
const { transformWithEsbuild } = require('../vite/transform.js');

const PREFIX = 'WMR_';
/** Stands for `process` in the scripts that use `process.env`, so that they share one object. */
const PROCESS = '__WMR_PROCESS__';
const OWNERS = ['process.env', 'import.meta.env'];

/** @param {import('../config/evaluate.js').Request} request @returns {Record<string, string>} */
function readEnv({ mode, folder }) {
  const ofFiles = askAndWait('envFiles', { mode, folder });
  for (const [name, value] of Object.entries(ofFiles)) {
    current.trace.variables.add(name);
    // Code that holds one of these stays off the team's cache.
    observer.values.add(String(value));
  }
  return { ...ofFiles, ...loadEnv(mode, folder, PREFIX) };
}

/** @param {[string, unknown][]} variables */
function asDefine(variables) {
  return Object.fromEntries(
    variables.flatMap(([name, value]) => OWNERS.map((owner) => [`${owner}.${name}`, JSON.stringify(value)])),
  );
}

/**
 * The constants that every page gets, and the plugin that writes the others where they are named.
 * @param {Record<string, unknown>} env as the config left it @param {Record<string, string>} read as it was before
 * @param {boolean} building
 */
function envParts(env, read, building) {
  const isPrivate = (/** @type {[string, unknown]} */ [name, value]) =>
    !name.startsWith(PREFIX) && read[name] === value;
  const open = Object.entries(env).filter((variable) => !isPrivate(variable));
  const named = Object.entries(env).filter(
    (variable) => isPrivate(variable) && /^(?!NODE_ENV$)[a-z_]\w*$/i.test(variable[0]),
  );
  const NODE_ENV = env.NODE_ENV ?? (current.trace.process.env.NODE_ENV || (building ? 'production' : 'development'));
  const whole = JSON.stringify({ browser: true, env: { ...Object.fromEntries(open), NODE_ENV } });
  const uses = [/process\.env\b(?!\.NODE_ENV\b)/, ...named.map(([name]) => `import.meta.env.${name}`)];
  const handler = (/** @type {string} */ code, /** @type {string} */ id) =>
    transformWithEsbuild(code, id, {
      // A .js file's JSX is compiled only after this.
      loader: 'jsx',
      jsx: 'preserve',
      charset: 'utf8',
      define: { process: PROCESS, ...asDefine([...open, ...named]) },
    });
  const filter = { id: { include: /\.[cm]?[jt]sx?$/, exclude: /\/node_modules\// }, code: uses };
  return {
    define: { [PROCESS]: whole, 'import.meta.env.NODE_ENV': JSON.stringify(NODE_ENV), ...asDefine(open) },
    plugin: { name: 'wmr-env', enforce: 'post', transform: { filter, handler } },
  };
}

module.exports = { readEnv, envParts };
