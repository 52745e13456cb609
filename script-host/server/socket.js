// `server.ws`: custom events to and from pages, and the messages of Vite's that plugins send.
const { ObservedEmitter } = require('../observe/emitter.js');
const { gateway } = require('./gateway.js');

/** A WebSocket's states, which is all that plugins can see of it. */
const [OPEN, CLOSED] = [1, 3];
const listeners = new ObservedEmitter().setMaxListeners(0);
/** @type {Map<string, { send: Function, socket: { readyState: number } }>} */
const clients = new Map();

/** Takes a whole message, or a custom event's name and data. @param {string} [client] all pages, if none is given */
function sender(client) {
  return (/** @type {string | object} */ first, /** @type {unknown} */ data) => {
    const message = typeof first === 'string' ? { type: 'custom', event: first, data } : first;
    gateway.tell('send', { client, message });
  };
}

const socket = {
  send: sender(),
  on: (/** @type {string} */ event, /** @type {any} */ listener) => void listeners.on(event, listener),
  off: (/** @type {string} */ event, /** @type {any} */ listener) => void listeners.off(event, listener),
  get clients() {
    return new Set(clients.values());
  },
};

/** @param {{ client: string, event: string, data: string }} message its data is JSON */
function receive({ client, event, data }) {
  const page = clients.get(client) ?? { send: sender(client), socket: { OPEN, CLOSED, readyState: OPEN } };
  page.socket.readyState = event === 'vite:client:disconnect' ? CLOSED : OPEN;
  if (event === 'vite:client:disconnect') clients.delete(client);
  else clients.set(client, page);
  if (event === 'vite:client:connect') listeners.emit('connection', page);
  // An emitter throws an `error` event that nobody listens for.
  if (listeners.listenerCount(event) > 0) listeners.emit(event, JSON.parse(data), page);
}

module.exports = { socket, receive };
