// An output's files as Rollup's hooks see them, and what the hooks made of them.
const fs = require('node:fs');

/** @typedef {{ fileName: string, description: any, text?: string, path?: string }} File */

/** A chunk or an asset without its content. @param {File} file */
function describe({ fileName, description }) {
  const { source: _, viteMetadata = {}, ...rest } = description;
  if (rest.type === 'asset') return { ...rest, fileName, originalFileName: rest.originalFileNames[0] ?? null };
  const { importedCss, importedAssets } = viteMetadata;
  return {
    ...rest,
    fileName,
    preliminaryFileName: fileName,
    viteMetadata: { importedCss: new Set(importedCss), importedAssets: new Set(importedAssets) },
  };
}

class Bundle {
  /** By file name. @type {Record<string, any>} */
  files = {};
  /** What each file was when it came, and whether a copied one has been read. @type {Map<object, { index: number, text?: string, isUnread?: boolean }>} */
  #origins = new Map();

  /** @param {File[]} files */
  constructor(files) {
    for (const [index, file] of files.entries()) {
      const described = describe(file);
      const origin = { index, text: file.text, isUnread: file.path !== undefined };
      this.files[file.fileName] = described;
      this.#origins.set(described, origin);
      if (file.path) readOnDemand(described, file.path, origin);
      else if (described.type === 'asset') described.source = file.text;
      else this.#addCode(described, file.text);
    }
  }

  /** @param {any} chunk @param {string | undefined} code */
  #addCode(chunk, code) {
    const mapName = `${chunk.fileName}.map`;
    chunk.code = code;
    lazily(chunk, 'map', () => (this.files[mapName] ? JSON.parse(this.files[mapName].source) : null));
  }

  /** Every file, with its content only if that is new. */
  changes() {
    return Object.entries(this.files).map(([key, file]) => {
      const { index, text, isUnread } = this.#origins.get(file) ?? {};
      const named = { fileName: file.fileName ?? key, index };
      const content = isUnread ? undefined : file.type === 'chunk' ? file.code : file.source;
      if (content === undefined || content === text) return named;
      return typeof content === 'string'
        ? { ...named, text: content }
        : { ...named, base64: Buffer.from(content).toString('base64') };
    });
  }
}

/** @param {object} asset @param {string} path @param {{ isUnread: boolean }} origin */
function readOnDemand(asset, path, origin) {
  lazily(
    asset,
    'source',
    () => fs.readFileSync(path),
    () => Object.assign(origin, { isUnread: false }),
  );
}

/** @param {object} owner @param {string} name @param {() => unknown} make @param {() => void} [onUse] */
function lazily(owner, name, make, onUse) {
  const set = (/** @type {unknown} */ value) => {
    onUse?.();
    Object.defineProperty(owner, name, { value, writable: true, enumerable: true });
    return value;
  };
  Object.defineProperty(owner, name, { configurable: true, enumerable: true, get: () => set(make()), set });
}

module.exports = { Bundle, describe };
