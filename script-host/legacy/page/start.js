// For the oldest browsers. As a module script would, it waits until the page has been read.
window.__hearthIsLegacy = true;
// biome-ignore lint/complexity/useArrowFunction: they have no arrow functions.
document.addEventListener('DOMContentLoaded', function () {
  System.import(/** @type {HTMLElement} */ (document.getElementById('vite-legacy-entry')).getAttribute('data-src'));
});
