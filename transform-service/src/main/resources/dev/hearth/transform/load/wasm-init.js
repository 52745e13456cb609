/**
 * @param {WebAssembly.Imports} [imports]
 * @returns {Promise<WebAssembly.Instance>}
 */
export default async function init(imports) {
  const response = await fetch(new URL('FILE', import.meta.url));
  return (await WebAssembly.instantiate(await response.arrayBuffer(), imports)).instance;
}
