// The `server` of `serverStart`. It is one of Node's, with the app as its `request` listener, so a library can attach
// to it or take that listener's place. The gateway holds the port, and its requests and upgrades are emitted here.
const { ObservedEmitter } = require('../observe/emitter.js');
const { platform } = require('../platform.js');

/** @param {any} outer Vite's `httpServer` @param {Function} handle @returns {any} */
function httpServerOver(outer, handle) {
  /** @type {any} */
  const server = platform.name === 'node' ? require('node:http').createServer() : new ObservedEmitter();
  server.on('request', handle);
  server.address = outer.address;
  Object.defineProperty(server, 'listening', { get: () => outer.listening });
  outer.on('close', () => server.emit('close'));
  // The gateway opens a tunnel only if something listens for upgrades.
  server.on('newListener', function forwardUpgrades(/** @type {string} */ event) {
    if (event !== 'upgrade') return;
    server.off('newListener', forwardUpgrades);
    outer.on('upgrade', (/** @type {unknown[]} */ ...args) => server.emit('upgrade', ...args));
  });
  return server;
}

module.exports = { httpServerOver };
