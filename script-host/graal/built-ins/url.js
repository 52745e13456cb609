const path = require('node:path');

/** @param {string | URL} url */
function fileURLToPath(url) {
  const [, encoded] = /^file:\/\/(?:localhost)?([^?#]*)/.exec(String(url)) ?? [];
  if (encoded === undefined) throw new TypeError('The URL must be of scheme file');
  return decodeURIComponent(encoded);
}

/** @param {string} file */
function pathToFileURL(file) {
  const absolute = path.resolve(file) + (file.endsWith('/') ? '/' : '');
  return new URL(`file://${encodeURI(absolute).replaceAll('?', '%3F').replaceAll('#', '%23')}`);
}

/** @param {string} href */
function parse(href, parseQuery = false) {
  const [, protocol = null, host = null, pathname, search = null, hash = null] =
    /^([a-z][\w+.-]*:)?(?:\/\/([^/?#]*))?([^?#]*)(\?[^#]*)?(#.*)?$/is.exec(href) ?? [];
  const [, hostname = null, port = null] = /^(.+?)(?::(\d+))?$/.exec(host ?? '') ?? [];
  const text = search?.slice(1) ?? null;
  const query = parseQuery ? require('node:querystring').parse(text ?? '') : text;
  return { href, protocol, host, hostname, port, pathname, search, query, hash, path: pathname + (search ?? '') };
}

/** @param {any} parts */
function format({ protocol, host, pathname, search, hash }) {
  return [protocol, host && `//${host}`, pathname, search, hash].filter(Boolean).join('');
}

module.exports = {
  fileURLToPath,
  pathToFileURL,
  parse,
  format,
  get URL() {
    return URL;
  },
  get URLSearchParams() {
    return URLSearchParams;
  },
};
