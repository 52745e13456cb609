const { system } = /** @type {any} */ (globalThis).hearthBoot;

/** @param {string} algorithm */
function createHash(algorithm) {
  /** @type {(string | ArrayBuffer)[]} */
  const parts = [];
  return {
    /** @param {string | Uint8Array} data */
    update(data) {
      parts.push(typeof data === 'string' ? data : new Uint8Array(data).buffer);
      return this;
    },
    /** @param {BufferEncoding} [encoding] */
    digest(encoding) {
      const hex = system.digest(algorithm.toUpperCase().replace(/^SHA(?=1|256|384|512)/, 'SHA-'), parts);
      if (encoding === 'hex') return hex;
      return encoding ? Buffer.from(hex, 'hex').toString(encoding) : Buffer.from(hex, 'hex');
    },
  };
}

/** @param {number} count */
function randomBytes(count) {
  return Buffer.from(system.randomHex(count), 'hex');
}

/** @param {ArrayBufferView} view */
function getRandomValues(view) {
  new Uint8Array(view.buffer, view.byteOffset, view.byteLength).set(randomBytes(view.byteLength));
  return view;
}

module.exports = {
  createHash,
  hash: (/** @type {string} */ algorithm, /** @type {string} */ data, /** @type {BufferEncoding} */ encoding = 'hex') =>
    createHash(algorithm).update(data).digest(encoding),
  getHashes: () => ['md5', 'sha1', 'sha256', 'sha384', 'sha512'],
  randomBytes,
  getRandomValues,
  randomFillSync: getRandomValues,
  randomUUID: () => system.randomHex(15).replace(/(.{8})(.{4})(.{3})(.{3})/, '$1-$2-4$3-a$4-'),
  webcrypto: { getRandomValues },
};
