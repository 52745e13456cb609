// Node's globals. Those that take long to load are loaded on first use.
const { timerFunctions } = require('./event-loop.js');

const { system } = /** @type {any} */ (globalThis).hearthBoot;
const started = system.millis();

/** @param {unknown[]} parts */
function print(...parts) {
  const plain = parts.length === 1 && typeof parts[0] === 'string';
  system.print(`${plain ? parts[0] : require('node:util').format(...parts)}\n`);
}

/** @param {any} value @returns {any} */
function structuredClone(value) {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(structuredClone);
  if (value instanceof Map) return new Map(structuredClone([...value]));
  if (value instanceof Set) return new Set(structuredClone([...value]));
  if (value instanceof Date || value instanceof RegExp) return Reflect.construct(value.constructor, [value]);
  return Object.fromEntries(structuredClone(Object.entries(value)));
}

Object.assign(globalThis, timerFunctions, {
  global: globalThis,
  process: require('./built-ins/process.js'),
  performance: { now: () => system.millis() - started, timeOrigin: Date.now() },
  queueMicrotask: (/** @type {() => void} */ job) => void Promise.resolve().then(job),
  structuredClone,
  atob: (/** @type {string} */ text) => Buffer.from(text, 'base64').toString('latin1'),
  btoa: (/** @type {string} */ text) => Buffer.from(text, 'latin1').toString('base64'),
});
Object.assign(console, { log: print, info: print, debug: print, warn: print, error: print, trace: print });

const LAZY_GLOBALS = {
  Buffer: () => require('node:buffer').Buffer,
  URL: () => require('whatwg-url-minimum').URL,
  URLSearchParams: () => require('whatwg-url-minimum').URLSearchParams,
  crypto: () => require('node:crypto'),
};
for (const [name, get] of Object.entries(LAZY_GLOBALS)) {
  const set = (/** @type {unknown} */ value) => void Object.defineProperty(globalThis, name, { value, writable: true });
  Object.defineProperty(globalThis, name, {
    configurable: true,
    set,
    get() {
      set(get());
      return Reflect.get(globalThis, name);
    },
  });
}
