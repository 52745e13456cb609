// What the package exports under plain Node. When Hearth runs a config, it provides these modules itself.
// Node finds a CommonJS module's names by reading this literal, so each `require` must stay in it.
module.exports = {
  ...require('../engines/tools/host/vite/api.js'),
  ...require('./reboost.cjs'),
};
