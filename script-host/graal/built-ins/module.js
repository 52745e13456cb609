const { createRequire } = require('../loader.js');
const { builtinModules, isBuiltin } = require('./index.js');

module.exports = { createRequire, builtinModules, isBuiltin };
