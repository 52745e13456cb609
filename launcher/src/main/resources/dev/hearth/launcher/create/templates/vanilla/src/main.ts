import './style.css';
import { label } from './label';

const button = document.querySelector('button') as HTMLButtonElement;
let logs = 0;
let describe = label;

function render() {
  button.textContent = describe(logs);
}

button.addEventListener('click', () => {
  logs += 1;
  render();
});
render();

import.meta.hot?.accept('./label', (edited) => {
  describe = edited?.label ?? describe;
  render();
});
