import { expect, test, vi } from 'vitest';

document.body.innerHTML = '<div id="app"></div>';
await import('./main');

test('a click puts a log on the fire', async () => {
  const button = await vi.waitUntil(() => document.querySelector('button'));

  button.click();

  await expect.poll(() => button.textContent).toContain('Logs on the fire: 1');
});
