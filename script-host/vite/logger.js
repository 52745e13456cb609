const { log } = require('../channel.js');

const LEVELS = ['silent', 'error', 'warn', 'info'];

/** @param {string} [level] */
function createLogger(level = 'info') {
  /** @param {string} importance @param {'info' | 'warn' | 'once'} as */
  const printer = (importance, as) => (/** @type {unknown} */ message) => {
    if (importance !== 'info') logger.hasWarned = true;
    if (LEVELS.indexOf(importance) <= LEVELS.indexOf(level)) log(as, String(message));
  };
  const logger = {
    hasWarned: false,
    info: printer('info', 'info'),
    warn: printer('warn', 'warn'),
    warnOnce: printer('warn', 'once'),
    error: printer('error', 'warn'),
    clearScreen() {},
    hasErrorLogged: () => false,
  };
  return logger;
}

module.exports = { createLogger };
