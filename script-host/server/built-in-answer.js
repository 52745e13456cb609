// For middleware that passes a request on and wants to see or change the answer: the engine fetches that answer from
// the gateway, and writes it through the response object that the middleware has prepared.
const { unobserved } = require('../observe/observer.js');
const { platform } = require('../platform.js');

/** The Java class Exchanges gives its value, with which a request skips the middleware. */
const PASS_HEADER = 'x-hearth-pass';
const CONNECTION_HEADERS = ['connection', 'keep-alive', 'transfer-encoding'];

/** @param {any} res */
function rewritesBody(res) {
  return ['write', 'end'].some((method) => Object.hasOwn(res, method));
}

/** @param {any} res */
function awaitsAnswer(res) {
  const isWatched = rewritesBody(res) || Object.hasOwn(res, 'writeHead') || res.listenerCount('finish') > 0;
  return isWatched && platform.name === 'node';
}

/** @param {any} req @param {any} res @param {import('./exchange.js').Head} head */
function relayAnswer(req, res, { secure, localAddress, localPort, pass }) {
  const headers = { ...req.headers, [PASS_HEADER]: pass };
  // A body that middleware has read cannot be read again, and a rewritten answer is not the one that the tag names.
  const spent = req.readableEnded ? ['content-length', 'transfer-encoding'] : [];
  const conditional = rewritesBody(res) ? ['if-none-match', 'if-modified-since', 'accept-encoding'] : [];
  for (const name of [...spent, ...conditional]) delete headers[name];
  const options = { host: localAddress, port: localPort, method: req.method, path: req.url, headers, agent: false };
  // The certificate is this server's own, and is made out to another name.
  const request = () => require(secure ? 'node:https' : 'node:http').request({ ...options, rejectUnauthorized: false });
  const outgoing = unobserved(request);
  outgoing.on('response', (/** @type {any} */ answer) => void writeAnswer(answer, res));
  outgoing.on('error', () => res.headersSent || res.writeHead(502).end());
  res.on('close', () => outgoing.destroy());
  req.pipe(outgoing);
}

/** Vite writes a whole body with one `end`, which wrappers count on. @param {any} answer @param {any} res */
async function writeAnswer(answer, res) {
  res.statusCode = answer.statusCode;
  const dropped = [...CONNECTION_HEADERS, ...(rewritesBody(res) ? ['content-length'] : [])];
  for (const [name, value] of Object.entries(answer.headers)) {
    if (!dropped.includes(name) && (!res.hasHeader(name) || name.startsWith('content-'))) res.setHeader(name, value);
  }
  if (!answer.headers['content-length']) return answer.pipe(res);
  const body = Buffer.concat(await answer.toArray().catch(() => []));
  res.end(
    /^text\/|javascript|json/.test(answer.headers['content-type']) && !answer.headers['content-encoding']
      ? String(body)
      : body,
  );
}

module.exports = { PASS_HEADER, awaitsAnswer, rewritesBody, relayAnswer };
