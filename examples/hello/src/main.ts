import * as words from './words';

let { describe } = words;
let logs = 1;

function show(): void {
  document.querySelector('output')?.replaceChildren(describe(logs));
  document.body.style.setProperty('--logs', String(logs));
}

document.querySelector('button')?.addEventListener('click', () => {
  logs++;
  show();
});

import.meta.hot?.accept('./words', (next?: typeof words) => {
  describe = next?.describe ?? describe;
  show();
});

show();
