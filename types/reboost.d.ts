import type { ProxyOptions } from './config.js';

// biome-ignore lint/suspicious/noExplicitAny: these are the types of Koa and of estree-toolkit, which a project may lack
type Foreign = any;
type Answer<Value> = Value | Error | null | undefined | Promise<Value | Error | null | undefined>;
type Test = string | RegExp | ((file: string) => boolean);
/** Globs start from `rootDir`, and one that starts with `!` takes files out again. */
type Matcher = Test | Test[];
type Choice = { include?: Matcher; exclude?: Matcher };
type UrlChoice = boolean | ((url: string, sheet: string) => boolean);
type CssScope = 'local' | 'global' | 'pure';
type Content = { code: string; type: string; map?: object | null };
type Changed = { code: string; type?: string; map?: object | string | null; inputMap?: object | string | null };

export interface ReboostPlugin {
  name: string;
  getCacheKey?(tools: { serializeObject(value: unknown, omittedPaths?: string[]): string }): string | number;
  setup?(given: Foreign): void | Promise<void>;
  stop?(): void | Promise<void>;
  resolve?(specifier: string, importer: string): Answer<string>;
  load?(this: Foreign, file: string): Answer<Changed>;
  transformContent?(this: Foreign, content: Content, file: string): Answer<Changed>;
  transformIntoJS?(this: Foreign, content: Content, file: string): Answer<Changed>;
  transformJSContent?(this: Foreign, content: Content, file: string): Answer<Changed>;
  transformAST?(this: Foreign, program: Foreign, tools: Foreign, file: string): void | Promise<void>;
}

export interface ContentServerOptions {
  root: string;
  name?: string;
  basePath?: string;
  etag?: boolean;
  extensions?: string[] | false;
  hidden?: boolean;
  index?: string | false;
  middleware?: Foreign;
  open?: boolean | object;
  port?: number;
  proxy?: Record<string, string | ProxyOptions>;
  serveIndex?: boolean;
}

export interface ReboostConfig {
  entries: [input: string, output: string, globalName?: string][];
  rootDir?: string;
  cacheDir?: string;
  cacheOnMemory?: boolean;
  commonJSInterop?: Choice & { mode?: 0 | 1 | 2 };
  contentServer?: ContentServerOptions | ContentServerOptions[];
  externalHost?: boolean | string;
  hotReload?: boolean;
  includeDefaultPlugins?: boolean;
  log?: false | { info?: boolean; responseTime?: boolean; watchList?: boolean };
  mode?: string;
  plugins?: (ReboostPlugin | ReboostPlugin[])[];
  resolve?: {
    alias?: Record<string, string | string[] | false> | { name: string; alias: string | string[] | false }[];
    conditionNames?: string[];
    extensions?: string[];
    mainFields?: string[];
    mainFiles?: string[];
    modules?: string[];
    symlinks?: boolean;
    /** Any other option of enhanced-resolve. */
    [option: string]: unknown;
  };
  sourceMaps?: Choice;
  watchOptions?: Choice & { chokidar?: { usePolling?: boolean; interval?: number } };
}

export interface ReboostService {
  /** Resolves once the plugins have stopped and the ports are free. */
  stop(): Promise<void>;
  proxyServer: string;
  contentServer?: { local: string; external?: string };
}

/** Serves a project as Reboost does, with the plugins in this process. Resolves once the server listens. */
export function start(options: ReboostConfig): Promise<ReboostService>;
export const DefaultConfig: ReboostConfig;
export const DefaultContentServerOptions: Omit<ContentServerOptions, 'root'>;
export const builtInPlugins: {
  CSSPlugin(options?: {
    import?: UrlChoice;
    url?: UrlChoice;
    modules?:
      | boolean
      | {
          test?: RegExp | ((sheet: string) => boolean);
          mode?: CssScope | ((sheet: string) => CssScope);
          exportGlobals?: boolean;
        };
    sourceMap?: boolean;
  }): ReboostPlugin;
  FilePlugin(): ReboostPlugin;
  ReplacePlugin(table: Record<string, string>): ReboostPlugin;
  UsePlugin(...rules: { include: Matcher; exclude?: Matcher; use: ReboostPlugin | ReboostPlugin[] }[]): ReboostPlugin[];
  esbuildPlugin(options?: {
    loaders?: Record<string, string>;
    jsx?: { factory?: string; fragment?: string };
    define?: Record<string, string>;
    target?: string;
    minify?: boolean | { syntax?: boolean; whitespace?: boolean };
  }): ReboostPlugin;
};
