// Runs a config file. An engine does this once: a changed config gets a new engine.
const { askAndWait } = require('../channel.js');
const { withinDeadline } = require('../deadline.js');
const { ProjectModules } = require('../modules/project-modules.js');
const { observer, within } = require('../observe/observer.js');
const { CONFIG } = require('../observe/owner.js');
const { current } = require('./current.js');
const { toData } = require('./data.js');

/**
 * @typedef {object} Request
 * @property {string} file
 * @property {string} dialect the folder of its adapter
 * @property {string} folder
 * @property {string} mode
 * @property {boolean} modeIsFixed whether the command line chose it
 * @property {boolean} building
 * @property {boolean} [previewing]
 * @property {any} [overrides] what a build's command line sets
 */

/** @param {Record<string, unknown>} [define] */
function asExpressions(define = {}) {
  const expression = (/** @type {unknown} */ value) =>
    typeof value === 'string' ? value : String(JSON.stringify(value));
  return Object.fromEntries(Object.entries(define).map(([name, value]) => [name, expression(value)]));
}

/** For an engine that has started before the server can ask: most configs need these scripts. */
function prepare() {
  require('../vite/config.js');
  require('../vite/api.js');
}

/** @param {Request} request */
async function evaluate(request) {
  const { trace } = current;
  const before = { ...process.env };
  trace.onRead((file, interest) => askAndWait('observe', { file, interest }));
  const { adapt } = require(`../${request.dialect}/config.js`);
  const { config, plugins, written } = await withinDeadline('the config file', () =>
    within({ owner: CONFIG, atStart: true }, () => adapt(new ProjectModules(trace), request)),
  );
  trace.onRead(undefined);
  const { overrides } = request;
  if (overrides) Object.assign(config, overrides, { build: { ...config.build, ...overrides.build } });
  Object.assign(current, { request, config, plugins, written });
  return {
    config: toData({ ...config, define: asExpressions(config.define), plugins: undefined, customLogger: undefined }),
    hasHooks: plugins.some(hasLaterHooks),
    repeatable: !trace.unrepeatable && trace.packages.size === 0,
    // What packages do is not traced here, but the observer sees it.
    repeatableIfObserved: !trace.unrepeatable,
    programOutputs: observer.programOutputs,
    variablesRead: [...trace.variables],
    variablesSet: Object.fromEntries(Object.entries(process.env).filter(([name, value]) => before[name] !== value)),
    warnings: current.warnings,
  };
}

/** Whether a plugin has anything left to do once the config is known. @param {any} plugin */
function hasLaterHooks(plugin) {
  const done = ['config', 'configEnvironment', 'apply'];
  return (
    Object.keys(plugin).some(
      (name) => !done.includes(name) && (typeof plugin[name] === 'function' || plugin[name]?.handler),
    ) || Object.getPrototypeOf(plugin) !== Object.prototype
  );
}

module.exports = { prepare, evaluate };
