// Touches the parts of the language that configs and compilers use, so that their classes go into the archive.
/** @param {any} files @param {any} system */
async (files, system) => {
  class Tally extends Map {
    #calls = 0;
    static of = (/** @type {string[]} */ ...words) => new Tally(words.map((word, index) => [word, index]));
    *counted() {
      for (const [word, index] of this) yield { word, index, calls: this.#calls++ };
    }
  }
  const rows = [...Tally.of(...'a b c'.split(/\s+/)).counted()].sort((a, b) => b.index - a.index);
  const { word = '', ...rest } = JSON.parse(JSON.stringify(rows)).at(-1) ?? {};
  const text = `${word}:${Object.entries(rest).flat().join()}`.replace(/(?<name>[a-z]+)(?=,)/giu, (x) =>
    x.toUpperCase(),
  );
  const seen = new Proxy(new Set([text.slice(1).trim(), Symbol.for(text)]), { get: Reflect.get });
  const bytes = new Uint8Array(new TextEncoder().encode(text)).subarray(1);
  try {
    await Promise.all([Promise.reject(new TypeError(new TextDecoder().decode(bytes))), new WeakMap([[seen, 1]])]);
  } catch (error) {
    Object.defineProperty(rest, 'stack', { get: () => /** @type {Error} */ (error).stack });
  }
  files.kind(system.digest('SHA-256', [rest.stack, new Date().toISOString()]));
};
