// Wraps Node's own modules, so that the observer hears of files, variables, programs, workers, sockets and add-ons.
const { AsyncLocalStorage } = require('node:async_hooks');
const fs = require('node:fs');
const { syncBuiltinESMExports } = require('node:module');
const path = require('node:path');
const { fileURLToPath } = require('node:url');
const seen = require('../observe/observer.js');

/** @type {Record<string, import('../observe/states.js').Interest>} */
const READERS = {
  readFile: 'CONTENT',
  createReadStream: 'CONTENT',
  openAsBlob: 'CONTENT',
  // A plugin may use a file's size or time.
  stat: 'CONTENT',
  lstat: 'CONTENT',
  exists: 'EXISTENCE',
  access: 'EXISTENCE',
};
const WRITERS = ['writeFile', 'appendFile', 'createWriteStream'];
const COPIERS = ['copyFile', 'cp', 'rename'];

/** @param {unknown} target what `fs` takes for a path */
function pathOf(target) {
  if (target instanceof URL) return target.protocol === 'file:' ? fileURLToPath(target) : undefined;
  return typeof target === 'string' || Buffer.isBuffer(target) ? path.resolve(String(target)) : undefined;
}

/** @param {any} owner @param {string} name @param {(...args: any[]) => void} listener called before the function */
function listen(owner, name, listener) {
  if (typeof owner[name] !== 'function') return;
  owner[name] = new Proxy(owner[name], {
    apply(original, self, args) {
      if (seen.currentScope()) listener(...args);
      return Reflect.apply(original, self, args);
    },
  });
}

/** @param {string} name @param {(file: string, ...rest: any[]) => void} listener */
function listenToFiles(name, listener) {
  const heard = (/** @type {unknown} */ target, /** @type {any[]} */ ...rest) => {
    const file = pathOf(target);
    if (file) listener(file, ...rest);
  };
  listen(fs, name, heard);
  listen(fs, `${name}Sync`, heard);
  listen(fs.promises, name, heard);
}

/** @param {string} folder @param {any} options */
function noteListing(folder, options) {
  seen.noteRead('LISTING', folder);
  if (!options?.recursive) return;
  const entries = seen.unobserved(() => (fs.existsSync(folder) ? fs.readdirSync(folder, { withFileTypes: true }) : []));
  for (const entry of entries) if (entry.isDirectory()) noteListing(path.join(folder, entry.name), options);
}

function observeFiles() {
  for (const [name, interest] of Object.entries(READERS)) listenToFiles(name, (file) => seen.noteRead(interest, file));
  for (const name of ['readdir', 'opendir']) listenToFiles(name, noteListing);
  for (const name of WRITERS) listenToFiles(name, seen.noteWrite);
  for (const name of COPIERS) {
    listenToFiles(name, (file, destination) => {
      seen.noteRead('CONTENT', file);
      seen.noteWrite(pathOf(destination) ?? file);
    });
  }
  listenToFiles('open', (file, flags) => {
    const writes = typeof flags === 'string' ? /[wa]/.test(flags) : flags & fs.constants.O_WRONLY;
    if (writes) seen.noteWrite(file);
    else seen.noteRead('CONTENT', file);
  });
}

/** These packages go through all variables to find their own, which only affect logging. */
const CURIOUS = /[/\\]node_modules[/\\](debug|obug|std-env|consola|supports-color)[/\\]/;

function observeVariables() {
  const heard = (/** @type {string | symbol} */ name) => {
    if (typeof name === 'string') seen.noteVariable(name, real[name]);
  };
  const real = process.env;
  process.env = new Proxy(real, {
    get(env, name) {
      heard(name);
      return Reflect.get(env, name);
    },
    has(env, name) {
      heard(name);
      return name in env;
    },
    set: (env, name, value) => Reflect.set(env, name, value),
    ownKeys(env) {
      const caller = seen.currentScope() && new Error().stack?.split('\n', 5).join();
      if (caller && !CURIOUS.test(caller)) seen.noteVariable('*');
      return Reflect.ownKeys(env);
    },
  });
}

/** @param {unknown} command */
function startOf(command) {
  return `it starts ${path.basename(String(command).trim().split(/\s/, 1)[0])}`;
}

function observePrograms() {
  const programs = /** @type {any} */ (require('node:child_process'));
  listen(programs.ChildProcess.prototype, 'spawn', ({ file, args }) =>
    seen.noteEffect('program', startOf(args?.[1] === '-c' ? args[2] : file)),
  );
  for (const name of ['spawnSync', 'execSync', 'execFileSync']) {
    programs[name] = new Proxy(programs[name], {
      apply(original, self, args) {
        let output = 'failed';
        try {
          // The program is given all variables, which is no read of them by the plugin.
          /** @type {any} */
          const result = seen.unobserved(() => Reflect.apply(original, self, args));
          output = name === 'spawnSync' ? `${result.status} ${result.stdout} ${result.stderr}` : String(result);
          return result;
        } finally {
          seen.noteProgram(startOf(args[0]), output);
        }
      },
    });
  }
}

function observeOtherEffects() {
  const net = require('node:net');
  const threads = require('node:worker_threads');
  listen(net.Socket.prototype, 'connect', () => seen.noteEffect('socket', 'it opens a connection'));
  listen(net.Server.prototype, 'listen', () => seen.noteEffect('socket', 'it listens on a port'));
  listen(require('node:dgram'), 'createSocket', () => seen.noteEffect('socket', 'it opens a socket'));
  listen(process, 'dlopen', (_, file) => seen.noteEffect('add-on', `it loads the add-on ${path.basename(file)}`));
  threads.Worker = new Proxy(threads.Worker, {
    construct(original, args, target) {
      seen.noteEffect('worker', 'it starts a worker');
      return seen.unobserved(() => Reflect.construct(original, args, target));
    },
  });
}

seen.observer.storage = new AsyncLocalStorage();
observeFiles();
observeVariables();
observePrograms();
observeOtherEffects();
syncBuiltinESMExports();
