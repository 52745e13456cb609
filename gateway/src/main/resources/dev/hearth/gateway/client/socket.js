// The page's connection to the server. It comes back by itself, and says what it has seen so far.

import { options } from './env.js';

/** @typedef {{ type: string, position?: string, [field: string]: any }} Message */

const RETRY_MS = 400;
const RETRY_HIDDEN_MS = 3000;

/** @type {WebSocket | undefined} */
let socket;
/** @type {string[]} */
const unsent = [];

/** The attributes that the server put on the client's script tag; absent on a page that another server made. */
export function pageFacts() {
  const tag = /** @type {HTMLScriptElement | null} */ (document.querySelector('script[data-hearth]'));
  // A federated page has the clients of several servers.
  return tag && (!tag.src || new URL(tag.src).origin === new URL(import.meta.url).origin) ? tag.dataset : {};
}

/** @param {boolean} isDirect whether to go where this script came from, whatever `server.hmr` says */
function socketUrl(isDirect) {
  const { path, ...parts } = isDirect ? { path: '' } : options.socket;
  const url = new URL(`../../../${path && `${path}/`}__hearth/socket`, import.meta.url.replace('http', 'ws'));
  return Object.assign(url, Object.fromEntries(Object.entries(parts).filter(([, value]) => value)));
}

/** An address that fails takes turns with the other one. @param {(message: Message) => void} receive */
export function connect(receive, seen = pageFacts().hearth ?? '', isDirect = false) {
  const url = socketUrl(isDirect);
  url.searchParams.set('seen', seen);
  // A page that another server made has no position, and may have missed whatever happened since it began to load.
  if (!seen) url.searchParams.set('age', String(Math.ceil(performance.now())));
  let position = seen;
  let wasOpen = false;
  socket = new WebSocket(url);
  socket.onopen = () => {
    wasOpen = true;
    for (const text of unsent.splice(0)) socket?.send(text);
  };
  socket.onmessage = ({ data }) => {
    const message = JSON.parse(data);
    // The greeting's position is reached only once what was missed has come.
    if (!message.missed) position = message.position ?? position;
    receive(message);
  };
  socket.onclose = () => {
    if (wasOpen) receive({ type: 'disconnected' });
    setTimeout(
      () => connect(receive, position, wasOpen ? isDirect : !isDirect),
      document.hidden ? RETRY_HIDDEN_MS : RETRY_MS,
    );
  };
}

/** @param {object} message */
export function send(message) {
  if (socket?.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message));
  else if (socket) unsent.push(JSON.stringify(message));
}
