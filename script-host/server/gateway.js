// What plugins ask of the gateway. The Java class PluginRequests answers.
const { ask, askAndWait, log } = require('../channel.js');

const gateway = {
  /** @param {string} need @param {object} [details] */
  ask: (need, details) => ask('gateway', { need, ...details }),
  /** @param {string} need @param {object} [details] */
  askAndWait: (need, details) => askAndWait('gateway', { need, ...details }),
  /** @param {string} need @param {object} [details] */
  tell: (need, details) => void gateway.ask(need, details).catch((error) => log('warn', error.message)),
};

module.exports = { gateway };
