// Paths that come and go without being anyone's input.
const path = require('node:path');

const SCRATCH = /[/\\]node_modules[/\\]\.(cache|vite|vite-temp|tmp|hearth)([/\\]|$)|^\/(proc|dev|sys)\//;
/** It may lie in the project, where a plugin that scans all files would find it changed at every start. */
const OWN_CACHE = process.env.HEARTH_OWN_CACHE;

/** @param {string} file */
function isInOwnCache(file) {
  return Boolean(OWN_CACHE) && (file === OWN_CACHE || file.startsWith(OWN_CACHE + path.sep));
}

/** @param {string} file */
function isScratch(file) {
  return SCRATCH.test(file) || isInOwnCache(file);
}

module.exports = { isInOwnCache, isScratch };
