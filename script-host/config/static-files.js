// The files of a served folder, for the builds of tools that have no public folder beside their sources.
const path = require('node:path');
const { current } = require('./current.js');

/** Hidden files, packages, and the keys that the Java class SecretFiles keeps from pages. */
const NEVER = /^\.|^node_modules$|\.(pem|key|crt|cer|der|p12|pfx|jks|keystore)$|^id_(rsa|dsa|ecdsa|ed25519)/i;

/** Links are not followed. @param {string} folder @param {string[]} skipped folders @returns {string[]} */
function staticFilesIn(folder, skipped) {
  /** @type {import('node:fs').Dirent[]} */
  const entries = current.trace.fileSystem().readdirSync(folder, { withFileTypes: true });
  return entries.flatMap((entry) => {
    const file = path.join(folder, entry.name);
    if (NEVER.test(entry.name) || skipped.includes(file)) return [];
    return entry.isDirectory() ? staticFilesIn(file, skipped) : entry.isFile() ? [file] : [];
  });
}

module.exports = { staticFilesIn };
