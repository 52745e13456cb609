// `server.ws`: custom events to and from pages, and the messages of Vite's that plugins send.
const { ObservedEmitter } = require('../observe/emitter.js');
const { gateway } = require('./gateway.js');

/** A WebSocket's states. */
const [OPEN, CLOSED] = [1, 3];
const listeners = new ObservedEmitter().setMaxListeners(0);
/** @type {Map<string, { send: Function, socket: any }>} */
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

/** A page's end, as the `ws` package gives it. Its `send` also takes what a client's does. @param {string} client */
function socketOf(client) {
  const send = (/** @type {any} */ first, /** @type {unknown} */ data) =>
    sender(client)(typeof first === 'string' && first.startsWith('{') ? JSON.parse(first) : first, data);
  const own = Object.assign(new ObservedEmitter().setMaxListeners(0), { OPEN, CLOSED, readyState: OPEN, send });
  return Object.assign(own, { socket: own });
}

/** @param {{ client: string, event: string, data: string }} message its data is JSON */
function receive({ client, event, data }) {
  const page = clients.get(client) ?? { send: sender(client), socket: socketOf(client) };
  page.socket.readyState = event === 'vite:client:disconnect' ? CLOSED : OPEN;
  if (event === 'vite:client:disconnect') clients.delete(client);
  else clients.set(client, page);
  if (event === 'vite:client:connect') listeners.emit('connection', page.socket);
  else if (event === 'vite:client:disconnect') page.socket.emit('close');
  else page.socket.emit('message', `{"type":"custom","event":${JSON.stringify(event)},"data":${data}}`);
  // An emitter throws an `error` event that nobody listens for.
  if (listeners.listenerCount(event) > 0) listeners.emit(event, JSON.parse(data), page);
}

module.exports = { socket, receive };
