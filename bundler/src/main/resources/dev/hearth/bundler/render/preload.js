/**
 * Starts to fetch the scripts of a lazy import, and waits until its stylesheets apply.
 * @param {string[]} sheets @param {string[]} scripts
 */
function __hearthPreload(sheets, scripts) {
  /** @param {string} rel @param {string} href */
  const linkTo = (rel, href) => {
    const link = Object.assign(document.createElement('link'), { rel, href, crossOrigin: '' });
    const isSame = (/** @type {HTMLLinkElement} */ other) => other.href === link.href && other.rel === rel;
    link.nonce = /** @type {HTMLElement | null} */ (document.querySelector('[nonce]'))?.nonce ?? '';
    return Array.from(document.querySelectorAll('link')).find(isSame) ?? document.head.appendChild(link);
  };
  /** @param {HTMLLinkElement} link */
  const applied = (link) =>
    link.sheet ??
    new Promise((resolve, reject) => {
      link.addEventListener('load', resolve);
      link.addEventListener('error', () => {
        link.parentNode?.removeChild(link);
        const payload = new Error(`Unable to preload CSS for ${link.href}`);
        const event = Object.assign(new Event('vite:preloadError', { cancelable: true }), { payload });
        (dispatchEvent(event) ? reject : resolve)(payload);
      });
    });
  if (typeof document === 'undefined') return Promise.resolve();
  for (const script of scripts) linkTo('modulepreload', script);
  return Promise.all(sheets.map((sheet) => applied(linkTo('stylesheet', sheet))));
}
