const { announce } = require('./channel.js');
const { Fault } = require('./faults.js');

const DEADLINE_MS = Number(process.env.HEARTH_ENGINE_DEADLINE_MS) || 30_000;

/** When work of each name last ended. @type {Map<string, number>} */
const lastEnded = new Map();

/**
 * Runs foreign code under its name. A promise that never settles is failed here; a loop that never ends is left to
 * the server, which kills the engine. Calls that queue for one worker have time for as long as the queue moves.
 * @param {string} name
 * @param {() => any} work
 */
function withinDeadline(name, work) {
  announce(name);
  const result = work();
  if (typeof result?.then !== 'function') return result;
  return new Promise((resolve, reject) => {
    const fix = 'look for a promise there that never settles. For slow work, raise HEARTH_ENGINE_DEADLINE_MS.';
    const check = () => {
      const left = (lastEnded.get(name) ?? 0) + DEADLINE_MS - Date.now();
      if (left > 0) timer = setTimeout(check, left);
      else reject(new Fault(`${name} has not finished after ${DEADLINE_MS} ms`, { fix }));
    };
    let timer = setTimeout(check, DEADLINE_MS);
    Promise.resolve(result)
      .then(resolve, reject)
      .finally(() => {
        clearTimeout(timer);
        lastEnded.set(name, Date.now());
      });
  });
}

module.exports = { withinDeadline };
