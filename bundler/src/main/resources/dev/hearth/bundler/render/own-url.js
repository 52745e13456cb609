/** What `import.meta.url` stands for in a file that is not a module: on a page, in a worker, and under Node. */
var __hearthOwnUrl =
  typeof document !== 'undefined'
    ? /** @type {HTMLScriptElement | null} */ (document.currentScript)?.src || document.baseURI
    : typeof location !== 'undefined'
      ? location.href
      : `file://${__filename}`;
