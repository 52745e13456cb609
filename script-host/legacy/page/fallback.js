// For a browser that skips `nomodule` scripts and cannot run the modern build. Safari 10 has started the other already.
if (!window.__hearthIsModern && !window.__hearthIsLegacy) {
  const polyfills = document.getElementById('vite-legacy-polyfill');
  const entry = /** @type {HTMLElement} */ (document.getElementById('vite-legacy-entry'));
  const start = () => System.import(entry.getAttribute('data-src'));
  if (polyfills) {
    const script = document.createElement('script');
    script.src = String(polyfills.getAttribute('src'));
    script.onload = start;
    document.head.appendChild(script);
  } else {
    start();
  }
}
