// The runtime of a packed page: it holds the definitions that packs bring, makes one instance of each module, and asks
// the server for what is lacking. A page must not be able to tell it from the browser's own loader.
import * as client from './client.js';
import { evaluate } from './evaluate.js';
import { delivery } from './hot.js';
import { checkImports, fillNamespace, requireValue } from './namespace.js';
import { send } from './socket.js';
// Named here, the rest of the client is fetched at once, and not in two more round trips.
import './env.js';
import './hot-views.js';
import './styles.js';

/**
 * @typedef {[url: string, ...names: string[]]} Request
 * @typedef {(module: Instance, ...namespaces: object[]) => Generator | AsyncGenerator} Body
 * @typedef {{ requests: Request[], flags: number, body: Body }} Definition
 * @typedef {{ name: string, unpack: (defineModule: typeof define) => void }} Pack
 * @typedef {() => unknown} Getter
 */

const AWAITS = 1;
const COMMONJS = 2;
const NODE_INTEROP = 4;
/** Keeps a request's URL well inside what servers and proxies accept. */
const QUERY_LENGTH = 5000;
const ARRIVED_KEY = Symbol.for('hearth.packs');
const LOAD_URL = new URL('../../load.js', import.meta.url).href;

/** The packs that have run, and whose modules nothing has taken yet. @type {Pack[]} */
const arrived = Reflect.get(globalThis, ARRIVED_KEY) ?? [];
Reflect.set(globalThis, ARRIVED_KEY, arrived);
/** @type {Map<string, Definition>} */
const definitions = new Map();
/** @type {Map<string, Instance>} */
const instances = new Map();
/** @type {Map<string, string>} */
const aliases = new Map();
/** The modules that were loaded with all their imports, which the server need not send again. @type {Set<string>} */
const loadedRoots = new Set();
/** @type {Set<Promise<unknown>>} */
const fetches = new Set();
/** @type {{ urls: Set<string>, done: Promise<unknown> } | undefined} */
let nextFetch;
let fetchCount = 0;

/** One run of a module. Its body gets it as `$module$`. */
export class Instance {
  /** @type {Instance[]} */
  dependencies = [];
  /** Each export's getter, or the dependency and the name that it passes on. @type {Map<string, Getter | [number, string]>} */
  exports = new Map();
  /** The dependencies of `export *`. @type {number[]} */
  stars = [];
  /** @type {Record<string, any>} */
  namespace = Object.create(null);
  /** A CommonJS module's namespace for importers that follow Node's rule. @type {Record<string, any> | undefined} */
  nodeNamespace;
  /** @type {Generator | AsyncGenerator | undefined} */
  steps;
  /** @type {import('./evaluate.js').Progress | undefined} */
  progress;
  /** @type {object | undefined} */
  #meta;

  /**
   * @param {string} url
   * @param {Definition} definition
   */
  constructor(url, definition) {
    this.url = url;
    this.definition = definition;
    this.awaits = (definition.flags & AWAITS) !== 0;
    this.isCommonJs = (definition.flags & COMMONJS) !== 0;
    this.followsNode = (definition.flags & NODE_INTEROP) !== 0;
    if (this.isCommonJs) this.nodeNamespace = Object.create(null);
  }

  /**
   * @param {any[]} exports names, each followed by its getter or origin
   * @param {number[]} stars
   */
  offer(exports, stars) {
    for (let i = 0; i < exports.length; i += 2) this.exports.set(exports[i], exports[i + 1]);
    this.stars = stars;
  }

  get meta() {
    this.#meta ??= client.prepareMeta(metaFor(ORIGIN + this.url), this.url);
    return this.#meta;
  }

  /** @param {number} index */
  require(index, isValue = false) {
    return requireValue(this.dependencies[index], isValue);
  }

  /** @param {string} url */
  import(url) {
    return this.followsNode ? importModule(url).then((loaded) => loaded.__node ?? loaded) : importModule(url);
  }

  /** @param {unknown} specifier */
  async importComputed(specifier) {
    const url = client.ownUrlOf(String(specifier), ORIGIN + this.url);
    return url ? importModule(url) : import(String(specifier));
  }
}

const ORIGIN = new URL(import.meta.url).origin;

/** @param {string} url */
function metaFor(url) {
  const resolve = (/** @type {string} */ name) =>
    /^\.{0,2}\//.test(name) ? new URL(name, url).href : import.meta.resolve(name);
  return { __proto__: null, url, resolve };
}

/**
 * A module may come in several packs; the first definition stands until a hot update takes it away.
 * @param {string} url
 * @param {Request[]} requests
 * @param {number} flags
 * @param {Body} body
 */
function define(url, requests, flags, body) {
  if (!definitions.has(url)) definitions.set(url, { requests, flags, body });
}

/**
 * Defines the modules of these packs. What a pack that failed to load would have brought is asked for when needed.
 * @param {string[]} names
 */
export function take(names) {
  for (const name of names) {
    const index = arrived.findIndex((pack) => pack.name === name);
    if (index >= 0) arrived.splice(index, 1)[0].unpack(define);
  }
}

/**
 * Makes a module that the browser has loaded available to wrapped ones.
 * @param {string} url
 * @param {Record<string, unknown>} namespace
 */
export function provide(url, namespace) {
  if (instances.has(url)) return;
  define(url, [], 0, function* () {});
  const instance = new Instance(url, /** @type {Definition} */ (definitions.get(url)));
  instance.namespace = namespace;
  for (const name of Object.keys(namespace)) instance.exports.set(name, () => namespace[name]);
  instances.set(url, instance);
}

/**
 * @param {string} url
 * @param {string} ownUrl
 */
export function alias(url, ownUrl) {
  aliases.set(url, ownUrl);
}

/**
 * Runs a page's scripts. Without a top-level await it is all done on return, before `DOMContentLoaded`.
 * @param {string[]} urls
 * @returns {Promise<unknown> | undefined}
 */
export function run([url, ...rest]) {
  if (!url) return undefined;
  // After a restart the server leaves the processor to the page until it hears this.
  if (loadedRoots.size === 0) setTimeout(send, 0, { type: 'started' });
  loadedRoots.add(url);
  const pending = lacking(url).length > 0 ? importModule(url) : start(instantiate(url));
  return pending ? pending.then(() => run(rest)) : run(rest);
}

/** @param {string} requested */
async function importModule(requested) {
  // As in a browser, nothing runs before the importer's own code has finished.
  await undefined;
  let url = aliases.get(requested) ?? requested;
  if (lacking(url).length > 0) {
    await fetchSoon(url);
    url = aliases.get(requested) ?? requested;
    if (!definitions.has(url)) return import(url);
    // The server leaves out what the loaded roots import now, which an edit may have made more than they did.
    if (lacking(url).length > 0) await fetchAll(lacking(url), '');
    loadedRoots.add(url);
  }
  const instance = instantiate(url);
  await start(instance);
  return instance.namespace;
}

/**
 * The modules that this one needs and that have no definition here.
 * @param {string} url
 */
function lacking(url) {
  const seen = new Set([url]);
  const missing = [];
  for (const next of seen) {
    const definition = definitions.get(next);
    if (!definition) missing.push(next);
    else if (!instances.has(next)) for (const request of definition.requests) seen.add(request[0]);
  }
  return missing;
}

/**
 * Imports that start together share one request.
 * @param {string} url
 */
function fetchSoon(url) {
  if (!nextFetch) {
    const urls = new Set();
    const done = Promise.resolve().then(() => {
      nextFetch = undefined;
      return fetchAll([...urls], queriesFor('have', [...loadedRoots])[0] ?? '');
    });
    nextFetch = { urls, done };
  }
  nextFetch.urls.add(url);
  return nextFetch.done;
}

/**
 * @param {string[]} urls
 * @param {string} moreQuery
 */
function fetchAll(urls, moreQuery) {
  const done = Promise.all(
    queriesFor('m', urls).map((query) => import(`${LOAD_URL}?n=${fetchCount++}${query}${moreQuery}`)),
  );
  fetches.add(done);
  return done.finally(() => fetches.delete(done));
}

/**
 * @param {string} name
 * @param {string[]} values
 */
function queriesFor(name, values) {
  /** @type {string[]} */
  const queries = [];
  for (const value of values) {
    if ((queries.at(-1)?.length ?? QUERY_LENGTH) >= QUERY_LENGTH) queries.push('');
    queries[queries.length - 1] += `&${name}=${encodeURIComponent(value)}`;
  }
  return queries;
}

/**
 * Links a module and all that it needs. If any of them fails to, none is kept and nothing has run.
 * @param {string} url
 */
function instantiate(url) {
  /** @type {Instance[]} */
  const fresh = [];
  const instanceOf = (/** @type {string} */ name) => {
    let instance = instances.get(name);
    if (!instance) {
      const definition = definitions.get(name);
      if (!definition) throw new TypeError(`Failed to fetch module ${name}`);
      instance = new Instance(name, definition);
      instances.set(name, instance);
      fresh.push(instance);
    }
    return instance;
  };
  try {
    const root = instanceOf(url);
    for (const instance of fresh) {
      instance.dependencies = instance.definition.requests.map((request) => instanceOf(request[0]));
      takeFirstStep(instance);
    }
    for (const instance of fresh) fillNamespace(instance);
    for (const instance of fresh) checkImports(instance);
    return root;
  } catch (error) {
    for (const instance of fresh) instances.delete(instance.url);
    throw error;
  }
}

/** @type {Set<Promise<unknown>>} */
const firstSteps = new Set();

/** @param {Instance} instance */
function takeFirstStep(instance) {
  const { body } = instance.definition;
  instance.steps = body(
    instance,
    ...instance.dependencies.map(
      (dependency) => (instance.followsNode && dependency.nodeNamespace) || dependency.namespace,
    ),
  );
  const step = instance.steps.next();
  if (step instanceof Promise) {
    // An async body reaches its `yield` a moment late, and only from there can it be resumed without delay.
    firstSteps.add(step);
    step.then(() => firstSteps.delete(step));
  }
}

/** @param {Instance} root */
function start(root) {
  return firstSteps.size > 0 ? Promise.all(firstSteps).then(() => evaluate(root)) : evaluate(root);
}

provide(new URL('./client.js', import.meta.url).pathname, client);

delivery.load = importModule;
delivery.forget = (url) => {
  instances.delete(url);
  definitions.delete(url);
  loadedRoots.delete(url);
};

/** The modules of the coming update, which were asked for while the server compiled them. */
let expected = { urls: /** @type {string[]} */ ([]), script: Promise.resolve(/** @type {any} */ (undefined)) };

delivery.expect = (all) => {
  const urls = all.filter((url) => definitions.has(url));
  const [query, ...more] = queriesFor('m', urls);
  const script = query && more.length === 0 ? import(`${LOAD_URL}?n=${fetchCount++}${query}&expected`) : undefined;
  expected = { urls, script: Promise.resolve(script).catch(() => undefined) };
};
delivery.prepare = async ({ changed = [], outdated = [], wasExpected }) => {
  const early = wasExpected ? expected : undefined;
  const script = await early?.script;
  // A pack that is on its way may hold the old code.
  await Promise.allSettled(fetches);
  const redefined = changed.filter((url) => definitions.delete(url));
  if (redefined.every((url) => early?.urls.includes(url))) script?.default();
  const stillLacking = redefined.filter((url) => !definitions.has(url));
  await fetchAll(stillLacking, '&alone');
  for (const url of outdated) instances.delete(url);
};
