const polyfill = /** @type {any} */ (require('buffer/'));

const { prototype } = polyfill.Buffer;
const decode = prototype.toString;

/** The polyfill lacks base64url, and decodes UTF-8 slowly. */
prototype.toString = /** @this {Buffer} */ function (encoding = 'utf8', start = 0, end = Infinity) {
  if (/^utf-?8$/i.test(encoding))
    return new TextDecoder('utf-8', { ignoreBOM: true }).decode(this.subarray(start, end));
  if (encoding !== 'base64url') return decode.call(this, encoding, start, end);
  return decode.call(this, 'base64', start, end).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
};

module.exports = polyfill;
