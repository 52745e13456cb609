// What a project's script looked at while it ran, which decides whether its result can be used again.
const fs = require('node:fs');
const path = require('node:path');
const { observer } = require('../observe/observer.js');

/** @typedef {'CONTENT' | 'EXISTENCE' | 'LISTING'} Interest */
/** @typedef {((file: string, interest: Interest) => void) | undefined} Listener */

/** @type {Record<string, Interest>} */
const FILE_READERS = { readFile: 'CONTENT', exists: 'EXISTENCE', access: 'EXISTENCE', readdir: 'LISTING' };
const STEADY_PROCESS_PARTS = ['cwd', 'platform', 'arch', 'default'];

class Trace {
  /** @type {Map<string, Interest>} */
  files = new Map();
  /** The names of env variables, and prefixes of names followed by a star. @type {Set<string>} */
  variables = new Set();
  /** The packages that it imported, whose doings are not traced. @type {Set<string>} */
  packages = new Set();
  /** Whether it used something that cannot be checked later, such as the clock or another program. */
  unrepeatable = false;
  /** @type {Set<string>} */
  #seen = new Set();
  /** @type {Listener} */
  #listener;

  /** @param {Listener} listener told of each file before it is read */
  onRead(listener) {
    this.#listener = listener;
  }

  /** @param {string} file @param {Interest} interest */
  observe = (file, interest) => {
    if (this.#seen.has(interest + file)) return;
    this.#seen.add(interest + file);
    if (interest !== 'EXISTENCE' || !this.files.has(file)) this.files.set(file, interest);
    this.#listener?.(file, interest);
  };

  /** @param {string | symbol} name */
  #noteVariable(name) {
    if (typeof name === 'string') this.variables.add(name);
    return true;
  }

  /** @template {Record<string, any>} T @param {T} variables */
  watchVariables(variables) {
    return new Proxy(variables, {
      get: (env, name) => {
        this.#noteVariable(name);
        const value = Reflect.get(env, name);
        if (typeof value === 'string') observer.values.add(value);
        return value;
      },
      has: (env, name) => this.#noteVariable(name) && name in env,
      set: (env, name, value) => Reflect.set(env, name, value),
      ownKeys: (env) => (this.#noteVariable('*') ? Reflect.ownKeys(env) : []),
    });
  }

  #env = this.watchVariables(process.env);

  process = new Proxy(process, {
    get: (real, name) => {
      if (name === 'env') return this.#env;
      if (!STEADY_PROCESS_PARTS.includes(String(name))) this.unrepeatable = true;
      const value = Reflect.get(real, name);
      return typeof value === 'function' ? Object.assign(value.bind(real), value) : value;
    },
  });

  /** `fs` or `fs/promises`, with its reads noted. @param {any} real @returns {any} */
  fileSystem(real = fs) {
    return new Proxy(real, {
      get: (_, /** @type {string} */ name) => {
        const value = real[name];
        if (name === 'promises') return this.fileSystem(value);
        if (typeof value !== 'function') return value;
        const interest = FILE_READERS[name.replace(/Sync$/, '')];
        return new Proxy(value, {
          apply: (original, self, args) => {
            const file = args[0] instanceof URL ? require('node:url').fileURLToPath(args[0]) : args[0];
            if (interest && typeof file === 'string') this.observe(path.resolve(file), interest);
            if (!interest || typeof file !== 'string' || args[1]?.recursive) this.unrepeatable = true;
            return Reflect.apply(original, self, args);
          },
        });
      },
    });
  }
}

module.exports = { Trace };
