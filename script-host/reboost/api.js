// What `require('reboost')` gives.
const builtInPlugins = require('./built-in-plugins.js');
const { DefaultConfig, DefaultContentServerOptions } = require('./defaults.js');
const { session } = require('./session.js');

/** Resolves once the server listens. @param {object} options */
function start(options) {
  session.begin(options);
  return session.running;
}

module.exports = { start, builtInPlugins, DefaultConfig, DefaultContentServerOptions };
