// `import.meta.hot` as other tools have it.

/**
 * Reboost's `hot`, in its early and its late spelling, over a module's own context.
 * @param {import('./hot.js').HotContext} hot
 */
export function reboostView(hot) {
  const self = {
    // Importers keep the first version's exports, so only that version's callback can renew them.
    accept(/** @type {((module: any) => void) | undefined} */ callback) {
      if (hot.lasting) return;
      hot.accept(callback);
      hot.lasting = hot.acceptances.at(-1);
    },
    dispose: (/** @type {(data: any) => void} */ callback) => hot.dispose(callback),
    decline: () => hot.decline(),
  };
  return {
    ...commonMethods(hot),
    id: hot.url,
    data: hot.isFirstVersion ? undefined : hot.data,
    self,
    selfAccept: self.accept,
    selfDispose: self.dispose,
    accept(/** @type {any} */ what, /** @type {(module: any) => void} */ callback) {
      if (what === undefined || typeof what === 'function') self.accept(what);
      else hot.accept(what, callback);
    },
    dispose(/** @type {string | ((data: any) => void)} */ url, /** @type {(data: any) => void} */ callback) {
      if (typeof url === 'function') hot.dispose(url);
      else hot.disposers.push({ url, callback });
    },
    decline(url = hot.url) {
      hot.declined.push(url);
    },
    invalidate: () => location.reload(),
  };
}

/**
 * WMR's, whose `accept` hands its callback `{ module }`.
 * @param {import('./hot.js').HotContext} hot
 */
export function wmrView(hot) {
  return {
    ...commonMethods(hot),
    data: hot.data,
    accept(/** @type {any} */ what, /** @type {any} */ callback) {
      if (typeof what !== 'function') hot.accept(what, callback);
      else hot.accept((module) => module && what({ ...module, module }));
    },
    dispose: hot.dispose.bind(hot),
    decline: hot.decline.bind(hot),
    invalidate: () => location.reload(),
  };
}

/** What neither tool has a version of. @param {import('./hot.js').HotContext} hot */
function commonMethods(hot) {
  return {
    acceptExports: hot.acceptExports.bind(hot),
    prune: hot.prune.bind(hot),
    on: hot.on.bind(hot),
    off: hot.off.bind(hot),
    send: hot.send.bind(hot),
  };
}
