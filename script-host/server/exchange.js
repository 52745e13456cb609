// One HTTP request as middleware sees it. Both bodies are pulled chunk by chunk, so neither side can flood the other.
const { EventEmitter } = require('node:events');
const { Readable, Writable } = require('node:stream');
const { gateway } = require('./gateway.js');

/** A waiting read is answered with nothing this often, so that a quiet stream outlives the bus's own deadline. */
const POLL_MS = 60_000;

/**
 * @typedef {{ remoteAddress: string, localAddress: string, localPort: number, secure: boolean, pass: string }} Connection
 * @typedef {{ id: number, method: string, url: string, headers: Record<string, string> } & Connection} Head
 */

class Request extends Readable {
  httpVersion = '1.1';
  httpVersionMajor = 1;
  httpVersionMinor = 1;
  complete = false;
  #id;

  /** @param {Head} head */
  constructor({ id, method, url, headers, remoteAddress, localAddress, localPort, secure }) {
    super();
    const ignore = () => {};
    const tuning = { setTimeout: ignore, setNoDelay: ignore, setKeepAlive: ignore, destroy: ignore };
    this.#id = id;
    this.method = method;
    this.url = url;
    this.originalUrl = url;
    this.headers = headers;
    this.rawHeaders = Object.entries(headers).flat();
    this.socket = Object.assign(new EventEmitter(), {
      remoteAddress,
      address: () => ({ address: localAddress, port: localPort }),
      encrypted: secure,
      readable: true,
      writable: true,
      ...tuning,
    });
    this.connection = this.socket;
  }

  /** @override */
  _read() {
    gateway.ask('requestBody', { exchange: this.#id }).then(
      ({ chunk }) => {
        this.complete = !chunk;
        this.push(chunk ? Buffer.from(chunk, 'base64') : null);
      },
      () => this.destroy(),
    );
  }
}

class Response extends Writable {
  statusCode = 200;
  statusMessage = '';
  headersSent = false;
  finished = false;
  /** @type {Map<string, string | number | string[]>} */
  #headers = new Map();
  /** @type {Buffer[]} */
  #chunks = [];
  #hasHead = false;
  #hasEnded = false;
  /** Lets the writer go on once its last chunk has been taken. @type {(() => void) | undefined} */
  #resume;
  /** @type {(() => void) | undefined} */
  #wake;

  /** @param {Request} req */
  constructor(req) {
    super();
    this.req = req;
    this.socket = req.socket;
  }

  /** @param {string} name @param {string | number | string[]} value */
  setHeader(name, value) {
    this.#headers.set(name.toLowerCase(), value);
    return this;
  }

  /** @param {string} name @param {string | string[]} value */
  appendHeader(name, value) {
    return this.setHeader(name, [this.getHeader(name) ?? [], value].flat().map(String));
  }

  getHeader = (/** @type {string} */ name) => this.#headers.get(name.toLowerCase());
  hasHeader = (/** @type {string} */ name) => this.#headers.has(name.toLowerCase());
  removeHeader = (/** @type {string} */ name) => void this.#headers.delete(name.toLowerCase());
  getHeaders = () => Object.fromEntries(this.#headers);
  getHeaderNames = () => [...this.#headers.keys()];
  setTimeout = () => this;

  /** @param {number} status @param {any[]} rest an optional message, and headers */
  writeHead(status, ...rest) {
    this.statusCode = status;
    this.#hasHead = true;
    const headers = rest.find((item) => typeof item === 'object') ?? {};
    const flat = Array.isArray(headers) ? headers.flat() : Object.entries(headers).flat();
    for (let i = 0; i < flat.length; i += 2) if (flat[i + 1] !== undefined) this.setHeader(flat[i], flat[i + 1]);
    return this;
  }

  /** As in Node, a head that goes out by itself goes through `writeHead`, which middleware wraps to hear of it. */
  _implicitHeader() {
    if (!this.#hasHead) this.writeHead(this.statusCode);
    this.#hasHead = true;
  }

  flushHeaders() {
    this._implicitHeader();
    this.headersSent = true;
    this.#wake?.();
  }

  /** @override @param {Buffer} chunk @param {string} _encoding @param {() => void} done */
  _write(chunk, _encoding, done) {
    this.#chunks.push(chunk);
    if (this.finished) done();
    else this.#resume = done;
    this.flushHeaders();
  }

  /** @override @param {any[]} args */
  end(...args) {
    this.finished = true;
    return super.end(...args);
  }

  /** @override @param {() => void} done */
  _final(done) {
    this.#hasEnded = true;
    this.flushHeaders();
    done();
  }

  /** The status and the headers, as pairs. */
  head() {
    const headers = [...this.#headers].flatMap(([name, value]) => [value].flat().map((one) => [name, String(one)]));
    return { status: this.statusCode, headers };
  }

  /** Waits until there is something to send, and takes it. @param {boolean} isFirst whether the head is news enough */
  async take(isFirst) {
    if (!(this.#chunks.length > 0 || this.#hasEnded || (isFirst && this.headersSent))) {
      /** @type {NodeJS.Timeout | undefined} */
      let timer;
      await new Promise((wake) => {
        this.#wake = () => wake(undefined);
        timer = setTimeout(this.#wake, POLL_MS);
      });
      clearTimeout(timer);
    }
    // A body that is written and ended in one go leaves in one piece.
    if (this.finished && !this.#hasEnded) await new Promise(setImmediate);
    const part = { chunk: Buffer.concat(this.#chunks.splice(0)).toString('base64'), last: this.#hasEnded };
    const resume = this.#resume;
    this.#resume = undefined;
    resume?.();
    return part;
  }

  /** Ends a wait in `take`, as there will be nothing to send. */
  abandon() {
    this.#wake?.();
  }
}

module.exports = { Request, Response };
