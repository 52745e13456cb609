#!/usr/bin/env node
// The `hearth` command of the npm package. It is a Node script because that is the one kind that npm links everywhere.
const { spawn } = require('node:child_process');
const { javaCommand } = require('./java.cjs');

const words = process.argv.slice(2);

/** From Node 22.15, and not on Windows: the JVM takes this process over. */
function becomeJava() {
  const { java, args, env } = javaCommand(words);
  process.execve?.(java, [java, ...args], env);
}

function waitForJava() {
  const { java, args, env } = javaCommand(words, [`-Dhearth.callerPid=${process.pid}`]);
  const child = spawn(java, args, { env, stdio: 'inherit' });
  for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM', 'SIGHUP'])) {
    // On Windows the console tells the JVM itself, and `kill` would leave it no time to stop.
    process.on(signal, () => process.platform === 'win32' || child.kill(signal));
  }
  child.on('error', fail);
  child.on('exit', (status) => process.exit(status ?? 1));
}

/** @param {any} error */
function fail(error) {
  console.error(error.message);
  process.exit(1);
}

try {
  if ('execve' in process && process.platform !== 'win32') becomeJava();
  else waitForJava();
} catch (error) {
  fail(error);
}
