const { announce } = require('./channel.js');
const { Fault } = require('./faults.js');

const DEADLINE_MS = Number(process.env.HEARTH_ENGINE_DEADLINE_MS) || 30_000;

/**
 * Runs foreign code under its name. A promise that never settles is failed here; a loop that never ends is left to
 * the server, which kills the engine.
 * @param {string} name
 * @param {() => any} work
 */
function withinDeadline(name, work) {
  announce(name);
  const result = work();
  if (typeof result?.then !== 'function') return result;
  return new Promise((resolve, reject) => {
    const fix = 'look for a promise there that never settles. For slow work, raise HEARTH_ENGINE_DEADLINE_MS.';
    const late = () => reject(new Fault(`${name} has not finished after ${DEADLINE_MS} ms`, { fix }));
    const timer = setTimeout(late, DEADLINE_MS);
    Promise.resolve(result)
      .then(resolve, reject)
      .finally(() => clearTimeout(timer));
  });
}

module.exports = { withinDeadline };
