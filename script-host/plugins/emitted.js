// Assets that plugins emit. In development they are kept in memory and served under one path.
const { log } = require('../channel.js');
const { container } = require('./container.js');
const { nameOf } = require('./hooks.js');

const ROUTE = '/@emitted';
/** @type {Map<string, { name: string, source: string | Uint8Array }>} */
const assets = new Map();

/** @param {any} file @param {any} plugin */
function emit({ type, fileName: fixed, name = fixed ?? 'asset', source = '' }, plugin) {
  if (type !== 'asset') {
    log('once', `${nameOf(plugin)}: Hearth does not honour emitFile for a ${type} in development`);
    return '';
  }
  const reference = require('node:crypto').createHash('sha256').update(name).update(source).digest('hex').slice(0, 12);
  assets.set(reference, { name, source });
  return reference;
}

/** @param {string} reference @param {string | Uint8Array} source */
function setSource(reference, source) {
  Object.assign(assets.get(reference) ?? {}, { source });
}

/** Relative to the base. @param {string} reference */
function fileName(reference) {
  return `${ROUTE.slice(1)}/${reference}/${encodeURI(assets.get(reference)?.name ?? '')}`;
}

/** @param {string} code */
function withAssetUrls(code) {
  return code.replace(/import\.meta\.ROLLUP_FILE_URL_(\w+)/g, (_, reference) =>
    JSON.stringify(container.config.base + fileName(reference)),
  );
}

/** @param {any} request @param {any} response @param {() => void} next */
function serve(request, response, next) {
  const asset = assets.get(request.url.split('/')[1]);
  if (!asset) return next();
  response.setHeader('content-type', require('mime-types').lookup(asset.name) || 'application/octet-stream');
  response.end(asset.source);
}

module.exports = { ROUTE, emit, setSource, fileName, withAssetUrls, serve };
