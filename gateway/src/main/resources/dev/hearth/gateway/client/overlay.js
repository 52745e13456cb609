// Shows the project's faults over the page. All that comes from the project is set as text.

/** @typedef {{ place: string, problem: string, frame: string, fix: string }} Fault */

const STYLES = `
  dialog { box-sizing: border-box; width: min(60rem, 92vw); margin: 8vh auto auto; padding: 1.25rem 1.5rem;
    border: 0; border-top: 5px solid #f2643d; border-radius: 8px; outline: 0; background: #1f1b1a; color: #ece6e2;
    font: 15px/1.5 system-ui, sans-serif; text-align: left; box-shadow: 0 20px 60px #0008; }
  dialog::backdrop { background: #0009; }
  section + section { margin-top: 1.25rem; padding-top: 1.25rem; border-top: 1px solid #443c39; }
  h2, pre { font: 14px/1.5 ui-monospace, Menlo, Consolas, monospace; }
  h2 { margin: 0; color: #ffb38f; overflow-wrap: anywhere; }
  p { margin: .4rem 0; white-space: pre-wrap; overflow-wrap: anywhere; }
  .problem { font-size: 18px; font-weight: 600; }
  .fix { color: #a5e0a0; }
  pre { margin: .75rem 0; padding: .75rem; border-radius: 6px; background: #121010; overflow-x: auto; }
  footer { margin-top: 1rem; color: #a39a95; font-size: 13px; }`;

/** @type {HTMLElement | undefined} */
let host;

/** @param {Fault[]} faults none takes the overlay away */
export function show(faults) {
  host?.remove();
  if (faults.length === 0) return;
  const own = document.createElement('hearth-overlay');
  const root = own.attachShadow({ mode: 'open' });
  // Made by script, so that it works under a content security policy.
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(STYLES);
  root.adoptedStyleSheets = [sheet];
  const dialog = document.createElement('dialog');
  dialog.ariaLabel = 'Errors from Hearth';
  dialog.append(...faults.map(describe), element('footer', 'This goes when the fault is mended. Esc hides it.'));
  dialog.onclose = () => own.remove();
  root.append(dialog);
  document.documentElement.append(own);
  dialog.showModal();
  host = own;
}

/** @param {Fault} fault */
function describe({ place, problem, frame, fix }) {
  const section = document.createElement('section');
  section.append(element('h2', place), element('p', problem, 'problem'));
  if (frame) section.append(element('pre', frame));
  if (fix) section.append(element('p', `Fix: ${fix}`, 'fix'));
  return section;
}

/**
 * @param {string} name
 * @param {string} text
 */
function element(name, text, className = '') {
  return Object.assign(document.createElement(name), { textContent: text, className });
}
