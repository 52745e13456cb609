import { expect, test, vi } from 'vitest';

test('a click puts a log on the fire', async () => {
  document.body.innerHTML = '<div id="app"></div>';
  await import('./main');
  const button = await vi.waitUntil(() => document.querySelector('button'));

  button.click();

  await expect.poll(() => button.textContent).toContain('Logs on the fire: 1');
});
