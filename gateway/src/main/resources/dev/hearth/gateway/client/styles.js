// Puts stylesheets on the page, and swaps them where they stand.

/** @type {Map<string, HTMLStyleElement | CSSStyleSheet>} */
const sheets = new Map();
/** @type {string | undefined} */
let nonce;
/** The style that was added last in this task, which the next one follows. @type {HTMLStyleElement | undefined} */
let lastAdded;

/** The links by which a server-rendered page has an imported sheet already. @param {string} id */
function renderedLinks(id) {
  const links = /** @type {NodeListOf<HTMLLinkElement>} */ (document.querySelectorAll('link[data-vite-dev-id]'));
  return [...links].filter((link) => new URL(link.href).pathname === id.split('?')[0]);
}

/**
 * @param {string} id
 * @param {string} css
 */
export function updateStyle(id, css) {
  if (typeof document === 'undefined' || renderedLinks(id).length > 0) return;
  const sheet = sheets.get(id);
  if (!sheet) sheets.set(id, addSheet(id, css));
  else if (sheet instanceof CSSStyleSheet) sheet.replaceSync(css);
  else sheet.textContent = css;
}

/** @param {string} id */
export function removeStyle(id) {
  const sheet = sheets.get(id);
  sheets.delete(id);
  for (const link of renderedLinks(id)) link.remove();
  if (sheet instanceof HTMLStyleElement) sheet.remove();
  else document.adoptedStyleSheets = document.adoptedStyleSheets.filter((other) => other !== sheet);
}

/**
 * Shows a module's styles for as long as it is imported, and gives the callback that accepts its next version.
 * @param {import('./hot.js').HotContext} hot
 * @param {string} css
 * @param {Record<string, string>} [classes] of a CSS module; if these change, its importers must run again
 */
export function adoptStyle(hot, css, classes) {
  updateStyle(hot.url, css);
  hot.prune(() => removeStyle(hot.url));
  return (/** @type {{ default?: unknown } | undefined} */ next) => {
    if (next && JSON.stringify(next.default) !== JSON.stringify(classes)) hot.invalidate('its class names changed');
  };
}

/**
 * The old link stays until the new one has loaded, so that nothing flashes.
 * @param {string} url
 * @param {number} stamp
 */
export function swapLinkedSheet(url, stamp) {
  // `searchParams` would spell the other parameters anew, and so name another module.
  const fresh = new URL(`${url}${url.includes('?') ? '&' : '?'}t=${stamp}`, import.meta.url);
  const links = [...document.querySelectorAll('link')].filter(
    (link) => link.relList.contains('stylesheet') && link.href.split('?')[0] === fresh.origin + fresh.pathname,
  );
  const swaps = links.map(async (link) => {
    const next = /** @type {HTMLLinkElement} */ (link.cloneNode());
    next.href = fresh.href;
    link.after(next);
    const event = await new Promise((done) => Object.assign(next, { onload: done, onerror: done }));
    (event.type === 'load' ? link : next).remove();
  });
  return Promise.all(swaps);
}

/**
 * @param {string} id
 * @param {string} css
 */
function addSheet(id, css) {
  nonce ??= /** @type {HTMLElement | null} */ (document.querySelector('meta[property=csp-nonce]'))?.nonce ?? '';
  const style = document.createElement('style');
  style.dataset.viteDevId = id;
  if (nonce) style.nonce = nonce;
  style.textContent = css;
  // A build joins the sheets that load together, so no style that a script adds may come between them.
  if (lastAdded?.isConnected) lastAdded.after(style);
  else document.head.append(style);
  if (!lastAdded)
    setTimeout(() => {
      lastAdded = undefined;
    });
  lastAdded = style;
  if (style.sheet) return style;
  // A content security policy has refused the element. It does not apply to a sheet made by script.
  style.remove();
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(css);
  document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
  return sheet;
}
