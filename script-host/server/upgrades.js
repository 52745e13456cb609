// `httpServer`'s upgrade event. Its listeners need a real socket, so the gateway tunnels to a port of the engine's.
const { log } = require('../channel.js');
const { unobserved } = require('../observe/observer.js');
const { platform } = require('../platform.js');
const { PASS_HEADER } = require('./built-in-answer.js');
const { server } = require('./server.js');

/** @type {Promise<number> | undefined} */
let port;

/** Only the gateway has the pass, so no site can go round its guard. @param {string} pass @returns {Promise<number>} */
function listen(pass) {
  const inner = require('node:http').createServer((_, res) => res.writeHead(404).end());
  inner.on('upgrade', (req, socket, head) => {
    socket.on('error', () => socket.destroy());
    if (req.headers[PASS_HEADER] !== pass) return socket.destroy();
    delete req.headers[PASS_HEADER];
    server.httpServer.emit('upgrade', req, socket, head);
  });
  return new Promise((resolve, reject) => {
    inner.on('error', reject).listen(0, '127.0.0.1', () => resolve(/** @type {any} */ (inner.address()).port));
  });
}

/** Gives no port if nothing listens for the event. @param {{ pass: string }} request */
async function open({ pass }) {
  if (server.httpServer.listenerCount('upgrade') === 0) return {};
  if (platform.name !== 'node') {
    log('once', "Hearth does not honour a plugin's listener for httpServer's upgrade event on GraalJS");
    return {};
  }
  port ??= unobserved(() => listen(pass));
  return { port: await port };
}

module.exports = { open };
