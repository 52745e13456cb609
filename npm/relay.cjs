// A thread that owns the JVM's pipes for `start()`. The host script sometimes blocks until the server answers, which
// the main thread can only do while another one reads. The thread ends with the JVM, and with its status.
const { spawn } = require('node:child_process');
const { createInterface } = require('node:readline');
const { workerData } = require('node:worker_threads');

const { command, port, arrivals } = workerData;
// What Hearth prints comes on its standard error, and belongs on the script's standard output.
const server = spawn(command.java, command.args, { env: command.env, stdio: ['pipe', 'pipe', 1] });

port.on('message', (/** @type {string | null} */ text) => (text ? server.stdin?.write(text) : server.stdin?.end()));
server.stdin?.on('error', () => {});

createInterface(/** @type {import('node:stream').Readable} */ (server.stdout)).on('line', (line) => {
  // The JVM's own complaints come this way too.
  if (!line.startsWith('{')) return console.error(line);
  port.postMessage(line);
  Atomics.add(arrivals, 0, 1);
  Atomics.notify(arrivals, 0);
});

server.on('close', (status) => {
  Atomics.store(arrivals, 0, -1);
  Atomics.notify(arrivals, 0);
  process.exit(status ?? 1);
});
