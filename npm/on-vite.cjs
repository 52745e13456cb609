// The functions that need a running Hearth. When Vitest or Storybook runs a config, they are those of its Vite.
const { lent, lentNow } = require('../script-host/vite/installed.js');

const createLogger = lentNow('createLogger');
const loadEnv = lentNow('loadEnv');
const preprocessCSS = lent('preprocessCSS');
const transformWithEsbuild = lent('transformWithEsbuild');
const transformWithOxc = lent('transformWithOxc');

module.exports = { createLogger, loadEnv, preprocessCSS, transformWithEsbuild, transformWithOxc };
