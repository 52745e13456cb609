// Shows middleware the requests that a packed page does not make. The Java class PackedMiddleware asks.
const { log } = require('../channel.js');
const { rewritesBody } = require('./built-in-answer.js');
const { Request, Response } = require('./exchange.js');
const { dispatchEarly } = require('./middlewares.js');

/** A module whose middleware neither answers nor passes it on by then is packed as it is. */
const PATIENCE_MS = 10_000;

/** @param {import('./exchange.js').Head} head @returns {Promise<string | undefined>} the script, if one was sent */
async function scriptAt(head) {
  const req = new Request(head);
  const res = new Response(req);
  let isLeft = false;
  const leave = () => {
    isLeft = true;
    res.abandon();
  };
  dispatchEarly(req, res, () => {
    if (!res.headersSent && !res.finished) leave();
  });
  const timer = isLeft ? undefined : setTimeout(leave, PATIENCE_MS);
  const chunks = [];
  for (let isOver = false; !isLeft && !isOver; ) {
    const part = await res.take(false);
    chunks.push(Buffer.from(part.chunk, 'base64'));
    isOver = part.last;
  }
  clearTimeout(timer);
  if (isLeft && rewritesBody(res))
    log('once', "Hearth does not honour a middleware's changes to the text of modules in packs. See --pack never.");
  const isScript = !isLeft && res.statusCode === 200 && /javascript/.test(String(res.getHeader('content-type')));
  return isScript ? Buffer.concat(chunks).toString() : undefined;
}

/** @param {{ head: import('./exchange.js').Head, urls: string[] }} request the page's own, and its modules */
async function offer({ head, urls }) {
  const { 'if-none-match': _tag, 'accept-encoding': _encodings, ...headers } = head.headers;
  const scripts = await Promise.all(urls.map((url) => scriptAt({ ...head, id: 0, url, headers: { ...headers } })));
  return Object.fromEntries(urls.flatMap((url, i) => (scripts[i] === undefined ? [] : [[url, scripts[i]]])));
}

module.exports = { offer };
