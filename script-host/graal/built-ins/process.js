const { system } = /** @type {any} */ (globalThis).hearthBoot;

const osName = system.property('os.name');
const output = { isTTY: false, write: (/** @type {unknown} */ text) => !system.print(String(text)) };
/** This process gets no signals and has no events. */
const ignore = () => module.exports;

/** @param {number[]} [since] */
function hrtime(since = [0, 0]) {
  const nanos = system.millis() * 1e6 - since[0] * 1e9 - since[1];
  return [Math.floor(nanos / 1e9), Math.floor(nanos % 1e9)];
}
hrtime.bigint = () => BigInt(Math.floor(system.millis() * 1e6));

module.exports = {
  env: Object.fromEntries(Array.from(system.variableNames(), (name) => [name, system.variable(name)])),
  argv: ['graaljs', 'hearth'],
  execArgv: [],
  execPath: 'graaljs',
  pid: system.pid(),
  platform: osName.startsWith('Mac') ? 'darwin' : osName.startsWith('Windows') ? 'win32' : 'linux',
  arch: system.property('os.arch') === 'aarch64' ? 'arm64' : 'x64',
  // The version of Node whose API these modules follow; packages choose their code paths by it.
  version: 'v20.19.0',
  versions: { node: '20.19.0' },
  features: {},
  stdout: output,
  stderr: output,
  cwd: () => system.property('user.dir'),
  exit: (status = 0) => system.exit(status),
  nextTick: (/** @type {Function} */ action, /** @type {unknown[]} */ ...args) => queueMicrotask(() => action(...args)),
  emitWarning: (/** @type {unknown} */ warning) => console.warn(String(warning)),
  hrtime,
  listeners: () => [],
  on: ignore,
  once: ignore,
  off: ignore,
  removeListener: ignore,
  [Symbol.toStringTag]: 'process',
};
