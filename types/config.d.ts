// @ts-ignore: a project need not have the types of Node
import type { ClientRequest, IncomingMessage, ServerResponse } from 'node:http';
import type { FilterPattern, Logger, Plugin, PluginOption } from './plugin.js';

export interface ConfigEnv {
  command: 'serve' | 'build';
  mode: string;
}

export interface Alias {
  find: string | RegExp;
  replacement: string;
  /** Gives the id for the specifier after the replacement. */
  customResolver?: (
    specifier: string,
    importer?: string,
  ) => string | null | undefined | Promise<string | null | undefined>;
}

export interface ResolveOptions {
  alias?: Record<string, string> | Alias[];
  dedupe?: string[];
  conditions?: string[];
  mainFields?: string[];
  mainFiles?: string[];
  extensions?: string[];
  /** The folders that hold packages. */
  modules?: string[];
  preserveSymlinks?: boolean;
  /** On unless this is false. */
  tsconfigPaths?: boolean;
}

export interface PreprocessorOptions {
  additionalData?: string | ((source: string, file: string) => string | Promise<string>);
}

export interface SassOptions extends PreprocessorOptions {
  loadPaths?: string[];
  silenceDeprecations?: string[];
  /** With either of these, the project's own Sass compiles. */
  importers?: object[];
  functions?: Record<string, unknown>;
}

export interface CssOptions {
  modules?: {
    localsConvention?: 'camelCase' | 'camelCaseOnly' | 'dashes' | 'dashesOnly';
    /** As in `[name]__[local]___[hash:base64:5]`. */
    generateScopedName?: string;
    hashPrefix?: string;
    scopeBehaviour?: 'local' | 'global';
  };
  /** Where to look for its config, or the config itself. */
  postcss?: string | { plugins?: unknown[] };
  preprocessorOptions?: {
    scss?: SassOptions;
    sass?: SassOptions;
    less?: PreprocessorOptions & Record<string, unknown>;
    stylus?: PreprocessorOptions & Record<string, unknown>;
  };
  devSourcemap?: boolean;
}

export interface ProxyEvents {
  on(event: 'proxyReq', listener: (outgoing: ClientRequest, req: IncomingMessage, res: ServerResponse) => void): this;
  on(event: string, listener: (...values: never[]) => void): this;
}

export interface ProxyOptions {
  target: string;
  changeOrigin?: boolean;
  ws?: boolean;
  secure?: boolean;
  headers?: Record<string, string>;
  rewrite?: (path: string) => string;
  /** A new value, or new values by old one. An empty one drops the attribute. */
  cookieDomainRewrite?: false | string | Record<string, string>;
  cookiePathRewrite?: false | string | Record<string, string>;
  /** Points redirects to the target at the request's own host. */
  autoRewrite?: boolean;
  hostRewrite?: string;
  protocolRewrite?: string;
  /** Adds `X-Forwarded-For` and its kin. */
  xfwd?: boolean;
  /** Gives a path for Hearth to serve instead, or `false` for a 404. It may also answer the request itself. */
  bypass?: (req: IncomingMessage, res: ServerResponse, options: ProxyOptions) => unknown;
  /** Of the proxy's events only `proxyReq` comes, in which headers can be changed. */
  configure?: (proxy: ProxyEvents, options: ProxyOptions) => void;
}

export interface ListenOptions {
  host?: string | boolean;
  port?: number;
  strictPort?: boolean;
  open?: boolean | string;
  /** Each is PEM text or the path of a PEM file. With `true`, Hearth makes a self-signed certificate. */
  https?: boolean | { cert: string | Uint8Array; key: string | Uint8Array };
  /** By path prefix, or by a regular expression that starts with `^`. */
  proxy?: Record<string, string | ProxyOptions>;
  cors?: boolean | { origin: boolean | FilterPattern };
  headers?: Record<string, string | string[]>;
  allowedHosts?: string[] | true;
}

export interface ServerOptions extends ListenOptions {
  hmr?: boolean | { overlay?: boolean; protocol?: 'ws' | 'wss'; host?: string; clientPort?: number; path?: string };
  /** What the URLs of assets start with, for pages that a back end renders. */
  origin?: string;
  watch?: {
    usePolling?: boolean;
    interval?: number;
    ignored?: FilterPattern | ((path: string) => boolean) | (string | RegExp | ((path: string) => boolean))[];
  };
  fs?: { allow?: string[]; deny?: string[] };
}

export interface UserConfig {
  root?: string;
  base?: string;
  mode?: string;
  appType?: 'spa' | 'mpa' | 'custom';
  define?: Record<string, unknown>;
  plugins?: PluginOption[];
  publicDir?: string | false;
  cacheDir?: string;
  envDir?: string | false;
  envPrefix?: string | string[];
  assetsInclude?: FilterPattern;
  logLevel?: 'info' | 'warn' | 'error' | 'silent';
  /** As `--debug`. */
  debug?: boolean;
  resolve?: ResolveOptions;
  css?: CssOptions;
  esbuild?: {
    jsx?: 'automatic' | 'transform';
    jsxImportSource?: string;
    jsxFactory?: string;
    jsxFragment?: string;
    jsxInject?: string;
  };
  oxc?: {
    jsx?: { runtime?: 'automatic' | 'classic'; importSource?: string; pragma?: string; pragmaFrag?: string };
    jsxInject?: string;
  };
  optimizeDeps?: {
    include?: string[];
    exclude?: string[];
    entries?: string | string[];
    force?: boolean;
    rolldownOptions?: Record<string, unknown>;
    esbuildOptions?: Record<string, unknown>;
  };
  /** The pages, scripts or stylesheets to build. */
  input?: string | string[] | Record<string, string>;
  html?: { cspNonce?: string };
  /** With `false`, ES modules get Node's view of CommonJS. The default follows the installed Vite. */
  legacy?: { inconsistentCjsInterop?: boolean };
  server?: ServerOptions;
  preview?: ListenOptions;
  build?: Record<string, unknown>;
  /** When modules are delivered in packs; `auto` does it from 60 modules. */
  pack?: 'auto' | 'always' | 'never';
  /** The hub that the team shares. Its token is `HEARTH_TEAM_TOKEN`. */
  team?: { url?: string };
  cache?: {
    /** The names of plugins whose work depends only on the module, the config and the files that they watch. */
    plugins?: string[];
    /** With `false`, a plugin that has no profile and no cache key runs at every start. */
    observe?: boolean;
  };
  /** Files to write that import a module from Hearth by full URL, for pages that another server sends. */
  entries?: [input: string, output: string, globalName?: string][];
}

export interface ResolvedConfig extends Omit<UserConfig, 'plugins' | 'assetsInclude'>, ConfigEnv {
  root: string;
  base: string;
  mode: string;
  publicDir: string;
  isProduction: boolean;
  configFile: string;
  env: Record<string, string | boolean>;
  plugins: readonly Plugin[];
  logger: Logger;
  resolve: ResolveOptions & { alias: Alias[] };
  /** Aliases and Hearth's resolver, with no plugin. */
  createResolver(options?: ResolveOptions): (source: string, importer?: string) => Promise<string | undefined>;
}
