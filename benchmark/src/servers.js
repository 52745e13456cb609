// Starts a server as a process group on loopback, and ends that group.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const START_DEADLINE_MS = 120_000;

/** @param {string} relative */
export const inBenchmark = (relative) => fileURLToPath(new URL(`../${relative}`, import.meta.url));

/** A project of the user's is run on its own Vite. @param {string} cwd */
const viteFor = (cwd) =>
  [path.join(cwd, 'node_modules/.bin/vite')].find(fs.existsSync) ?? inBenchmark('node_modules/.bin/vite');

/** Bun's own package needs an install script, so its program is taken from the package for this system. */
function bun() {
  const folder = inBenchmark('node_modules/@oven');
  return path.join(folder, fs.readdirSync(folder).sort()[0], 'bin/bun');
}

/** @type {Record<string, (cwd: string) => string[]>} */
const COMMANDS = {
  hearth: () => [inBenchmark('../hearth'), 'dev', '--cache-dir', '.cache'],
  hub: () => [inBenchmark('../hearth'), 'hub', '--data-dir', '.hub'],
  vite: (cwd) => [viteFor(cwd), '--strictPort'],
  'vite-bundled': (cwd) => [viteFor(cwd), '--strictPort', '--config', 'vite.bundled.js'],
  rsbuild: () => [inBenchmark('node_modules/.bin/rsbuild'), 'dev'],
  bun: () => [bun(), 'bun.js'],
};

export async function unusedPort() {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = /** @type {net.AddressInfo} */ (server.address());
  await once(server.close(), 'close');
  return port;
}

/**
 * Resolves once the port accepts.
 * @param {string} name
 * @param {{ cwd: string, port: number, env?: Record<string, string> }} options
 */
export async function start(name, { cwd, port, env }) {
  const [program, ...flags] = [...COMMANDS[name](cwd), '--host', '127.0.0.1', '--port', String(port)];
  const child = spawn(program, flags, {
    cwd,
    env: { ...process.env, BROWSER: 'none', ...env },
    detached: true,
    stdio: 'ignore',
  });
  const group = Number(child.pid);
  const exited = once(child, 'exit');
  const end = () => child.exitCode === null && child.signalCode === null && process.kill(-group, 'SIGTERM');
  process.on('exit', end);
  const deadline = Date.now() + START_DEADLINE_MS;
  async function accepting() {
    while (!(await isOpen(port))) {
      if (child.exitCode !== null || Date.now() > deadline) throw new Error(`${name} did not start in ${cwd}`);
      await sleep(5);
    }
  }
  await accepting();
  return {
    url: `http://127.0.0.1:${port}`,
    accepting,
    megabytes: () => residentKilobytes(group) / 1024,
    async stop() {
      end();
      await exited;
      process.off('exit', end);
    },
  };
}

/** @param {number} port */
async function isOpen(port) {
  const socket = net.connect(port, '127.0.0.1');
  return once(socket, 'connect')
    .then(Boolean, () => false)
    .finally(() => socket.destroy());
}

/** @param {number} group */
function residentKilobytes(group) {
  const table = execFileSync('ps', ['-A', '-o', 'pgid=,rss='], { encoding: 'utf8' });
  const sizes = [...table.matchAll(new RegExp(`^\\s*${group}\\s+(\\d+)`, 'gm'))];
  return sizes.reduce((total, [, size]) => total + Number(size), 0);
}
