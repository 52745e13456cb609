// What a page's own code gets from Hearth. Name it in a tsconfig, as "types": ["hearth/client"].
/// <reference path="./imports.d.ts" />

interface ImportMetaEnv {
  // biome-ignore lint/suspicious/noExplicitAny: a project narrows its own variables by declaring them
  [name: string]: any;
  readonly MODE: string;
  readonly BASE_URL: string;
  readonly DEV: boolean;
  readonly PROD: boolean;
  readonly SSR: boolean;
}

interface ImportMeta {
  readonly env: ImportMetaEnv;
  /** Undefined in a build. */
  readonly hot?: import('./hot.js').HotContext;
  readonly glob: import('./glob.js').ImportGlob;
}
