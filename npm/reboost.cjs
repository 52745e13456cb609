// Reboost's API for a script that Node runs. The script's own process becomes the config's engine, so the script runs
// once and its plugins are the very functions that it passed. The Java class Caller is the other end.
const { once } = require('node:events');
const path = require('node:path');
const { MessageChannel, Worker, receiveMessageOnPort } = require('node:worker_threads');
const builtInPlugins = require('../script-host/reboost/built-in-plugins.js');
const { DefaultConfig, DefaultContentServerOptions } = require('../script-host/reboost/defaults.js');
const { javaCommand } = require('./java.cjs');

const HOST = path.join(__dirname, '../script-host', path.sep);

let isRunning = false;

/** Starts the JVM, and joins it to the host script in this process. @param {string} script */
function launch(script) {
  const channel = require('../script-host/channel.js');
  const { port1: port, port2 } = new MessageChannel();
  const arrivals = new Int32Array(new SharedArrayBuffer(4));
  const workerData = { command: javaCommand(['attached', '--config', script]), port: port2, arrivals };
  const relay = new Worker(path.join(__dirname, 'relay.cjs'), { workerData, transferList: [port2], execArgv: [] });
  channel.connect({
    write: (text) => port.postMessage(text),
    takeLine() {
      for (;;) {
        const seen = Atomics.load(arrivals, 0);
        const received = receiveMessageOnPort(port);
        if (received) return received.message;
        if (seen < 0) throw new Error('Hearth has stopped');
        Atomics.wait(arrivals, 0, seen);
      }
    },
  });
  port.on('message', channel.receive);
  return { ended: once(relay, 'exit'), dismiss: () => port.postMessage(null) };
}

/** The host script holds one config, so a later `start()` loads it anew. */
function forgetHost() {
  for (const file of Object.keys(require.cache)) if (file.startsWith(HOST)) delete require.cache[file];
  isRunning = false;
}

/** Resolves once the server listens. @param {object} options */
async function start(options) {
  if (isRunning) throw new Error('hearth: start() serves one project at a time. Call stop() first.');
  if (Object(options) !== options) throw new TypeError('hearth: start() takes options, such as { entries: […] }.');
  const { ended, dismiss } = launch(process.argv[1] ? require.resolve(process.argv[1]) : __filename);
  isRunning = true;
  require('../script-host/platform.js').platform.name = 'node';
  const { session } = require('../script-host/reboost/session.js');
  session.isCalledByScript = true;
  session.begin(options);

  let isWanted = true;
  const over = ended.finally(forgetHost);
  const server = await Promise.race([session.running, over.then(() => undefined)]);
  if (!server) throw new Error('hearth: the server did not start; the reason is printed above.');
  over.then(([status]) => {
    if (isWanted && status !== 0) process.exitCode = status;
  });
  async function stop() {
    if (isWanted) {
      isWanted = false;
      await server.stop();
      dismiss();
    }
    await over;
  }
  return { ...server, stop };
}

module.exports = { start, builtInPlugins, DefaultConfig, DefaultContentServerOptions };
