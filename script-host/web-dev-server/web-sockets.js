// The `webSockets` of `serverStart`, and the module by which a page takes part. Both ride on Hearth's own socket.
const { ObservedEmitter } = require('../observe/emitter.js');

const SOCKET_MODULE = '/__web-dev-server__web-socket.js';
const EVENT = 'web-dev-server';

/** The text of the page's module. @param {string} clientPath */
function socketModule(clientPath) {
  return `import { createHotContext } from ${JSON.stringify(clientPath)};
const hot = createHotContext('${SOCKET_MODULE}');
const waiting = new Map();
let lastId = 0;
export const webSocket = Object.assign(new EventTarget(), { OPEN: 1, readyState: 1, send: (text) => hot.send('${EVENT}', text) });
export const webSocketOpened = Promise.resolve();
export const sendMessage = async (message) => webSocket.send(JSON.stringify(message));
export const sendMessageWaitForResponse = (message) => new Promise((resolve, reject) => {
  waiting.set(++lastId, { resolve, reject });
  sendMessage({ ...message, id: lastId });
});
hot.on('${EVENT}', async (text) => {
  const event = new MessageEvent('message', { data: text });
  webSocket.dispatchEvent(event);
  webSocket.onmessage?.(event);
  const { type, data, id, error, response } = /^\\s*\\{/.test(text) ? JSON.parse(text) : {};
  if (type === 'import') (await import(data.importPath)).default?.(...(data.args ?? []));
  if (type !== 'message-response') return;
  if (error) waiting.get(id)?.reject(new Error(error));
  else waiting.get(id)?.resolve(response);
  waiting.delete(id);
});
`;
}

/** @param {any} ws Vite's `server.ws` */
function webSocketsOver(ws) {
  const messages = new ObservedEmitter();
  /** Each page's end, which plugins may keep as a key. @type {WeakMap<object, ObservedEmitter>} */
  const ends = new WeakMap();
  const webSocketServer = Object.assign(new ObservedEmitter(), { clients: new Set() });
  /** A page may have connected to an earlier engine, and is then first met by its message. @param {any} socket */
  function endOf(socket) {
    const known = ends.get(socket);
    if (known) return known;
    const send = (/** @type {string} */ message) => socket.send(EVENT, message);
    const end = Object.assign(new ObservedEmitter(), { OPEN: 1, readyState: 1, send });
    socket.on('close', () => {
      webSocketServer.clients.delete(end);
      Object.assign(end, { readyState: socket.CLOSED }).emit('close');
    });
    ends.set(socket, end);
    webSocketServer.clients.add(end);
    webSocketServer.emit('connection', end);
    return end;
  }
  ws.on('connection', endOf);
  ws.on(EVENT, (/** @type {string} */ text, /** @type {any} */ page) => {
    const webSocket = endOf(page.socket);
    webSocket.emit('message', text);
    messages.emit('message', { webSocket, data: JSON.parse(text) });
  });
  const send = (/** @type {string} */ message) => ws.send(EVENT, message);
  const sendImport = (/** @type {string} */ importPath, /** @type {unknown[]} */ args = []) =>
    send(JSON.stringify({ type: 'import', data: { importPath, args } }));
  const sourceOf = (/** @type {string} */ event) => (event === 'message' ? messages : ws);
  return {
    webSocketImport: SOCKET_MODULE,
    webSocketServer,
    send,
    sendImport,
    sendConsoleLog: (/** @type {string} */ text) =>
      sendImport('data:text/javascript,export default console.log', [text]),
    on: (/** @type {string} */ event, /** @type {Function} */ listener) => sourceOf(event).on(event, listener),
    off: (/** @type {string} */ event, /** @type {Function} */ listener) => sourceOf(event).off(event, listener),
  };
}

module.exports = { SOCKET_MODULE, socketModule, webSocketsOver };
