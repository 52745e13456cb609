// The `chalk` that Reboost hands to plugins: ansi-colors, which has the same named styles, with chalk's true colours.
const chalk = /** @type {any} */ (require('ansi-colors')).create();

/** @param {string} hex such as #f80 or #ff8800 */
function channelsOf(hex) {
  const digits = hex.replace('#', '');
  const pairs = (digits.length === 3 ? digits.replace(/./g, '$&$&') : digits).match(/../g) ?? [];
  return pairs.map((pair) => Number.parseInt(pair, 16));
}

for (const [byChannels, byHex, code] of /** @type {const} */ ([
  ['rgb', 'hex', 38],
  ['bgRgb', 'bgHex', 48],
])) {
  chalk[byChannels] = function (/** @type {number[]} */ ...channels) {
    const opening = `${code};2;${channels.join(';')}`;
    if (!(opening in chalk)) chalk.define(opening, [opening, code + 1], 'color');
    return this[opening];
  };
  chalk[byHex] = function (/** @type {string} */ hex) {
    return this[byChannels](...channelsOf(hex));
  };
}

module.exports = { chalk };
