/**
 * Reboost's `hot`, in its early and its late spelling, over a module's own context.
 * @param {import('./hot.js').HotContext} hot
 */
export function reboostView(hot) {
  const self = {
    accept: (/** @type {((module: any) => void) | undefined} */ callback) => hot.accept(callback),
    dispose: (/** @type {(data: any) => void} */ callback) => hot.dispose(callback),
    decline: () => hot.decline(),
  };
  return {
    id: hot.url,
    data: hot.isFirstVersion ? undefined : hot.data,
    self,
    selfAccept: self.accept,
    selfDispose: self.dispose,
    accept: (/** @type {string} */ url, /** @type {(module: any) => void} */ callback) => hot.accept(url, callback),
    dispose(/** @type {string} */ url, /** @type {(data: any) => void} */ callback) {
      hot.disposers.push({ url, callback });
    },
    decline(url = hot.url) {
      hot.declined.push(url);
    },
    invalidate: () => location.reload(),
  };
}
