declare const System: { import(url: string | null): Promise<unknown> };

interface Window {
  __hearthIsModern?: boolean;
  __hearthIsLegacy?: boolean;
}
