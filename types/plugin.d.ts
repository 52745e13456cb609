import type { ConfigEnv, ResolvedConfig, UserConfig } from './config.js';
import type { EmittedFile, OutputBundle, OutputChunk, OutputOptions, RenderedChunk } from './output.js';
import type { DevServer, ModuleNode } from './server.js';

type Result<Value> = Value | null | undefined | Promise<Value | null | undefined>;
/** A hook may also end without a `return`. */
type Handler<Context, Args extends unknown[], Value> =
  ((this: Context, ...args: Args) => Result<Value>) | ((this: Context, ...args: Args) => void);
type Hook<Args extends unknown[], Value = never, Filter = never, Context = PluginContext> =
  Handler<Context, Args, Value> | { order?: 'pre' | 'post'; filter?: Filter; handler: Handler<Context, Args, Value> };
type Addition = string | Hook<[chunk: RenderedChunk], string>;

export type FilterPattern = string | RegExp | (string | RegExp)[];
/** For an id a string is a glob, and for code it is text to find. */
export type HookFilter = FilterPattern | { include?: FilterPattern; exclude?: FilterPattern };
/** One from a package that has Vite's or Rollup's types, whose hooks are declared with their own config and context. */
type PublishedPlugin = Pick<Plugin, 'name' | 'enforce'>;
type Plugins = Plugin | PublishedPlugin | false | null | undefined | PluginOption[];
export type PluginOption = Plugins | Promise<Plugins>;

export interface Logger {
  info(message: string): void;
  warn(message: string): void;
  warnOnce(message: string): void;
  error(message: string): void;
}

export interface SourceMap {
  mappings: string;
  names?: string[];
}

export interface ModuleText {
  code: string;
  map?: SourceMap | string | null;
  meta?: Record<string, unknown>;
  /** What the code now is, such as `js`, `tsx` or `css`. */
  moduleType?: string;
}

export interface ResolvedId {
  id: string;
  external?: boolean;
  meta?: Record<string, unknown>;
}

export interface ModuleInfo {
  id: string;
  meta: Record<string, unknown>;
}

export interface MinimalContext {
  meta: { rollupVersion: string; viteVersion: string; watchMode: boolean };
  info(message: string): void;
  warn(message: string): void;
  /** The position is an offset in the code, or a line from 1 and a column from 0. */
  error(problem: string | Error, position?: number | { line: number; column: number }): never;
}

export interface PluginContext extends MinimalContext {
  environment: { name: 'client'; mode: 'dev' | 'build'; config: ResolvedConfig };
  resolve(source: string, importer?: string, options?: { skipSelf?: boolean }): Promise<ResolvedId | null>;
  load(module: { id: string }): Promise<ModuleInfo & { code: string }>;
  /** A file, a folder or a glob. A change there compiles this module again. */
  addWatchFile(path: string): void;
  /** Gives a reference, for `import.meta.ROLLUP_FILE_URL_<reference>`. */
  emitFile(file: EmittedFile): string;
  getFileName(reference: string): string;
  /** An ESTree program. */
  parse(code: string): { type: 'Program'; body: unknown[] };
  getModuleInfo(id: string): ModuleInfo | null;
}

export interface HtmlTag {
  tag: string;
  attrs?: Record<string, string | boolean | undefined>;
  children?: string | HtmlTag[];
  /** `head-prepend` if it is left out. */
  injectTo?: 'head' | 'head-prepend' | 'body' | 'body-prepend';
}

export interface HotUpdate {
  type: 'create' | 'update' | 'delete';
  file: string;
  timestamp: number;
  modules: ModuleNode[];
  read(): Promise<string>;
  server: DevServer;
}

export interface Plugin {
  name: string;
  enforce?: 'pre' | 'post';
  apply?: ConfigEnv['command'] | ((config: UserConfig, env: ConfigEnv) => boolean);
  /** Makes `load` and `transform` cacheable and shared. It must cover all but the module and the files it watches. */
  getCacheKey?(tools: { serializeObject(value: unknown, omittedPaths?: string[]): string }): string;
  config?: Hook<[config: UserConfig, env: ConfigEnv], UserConfig, never, MinimalContext>;
  configResolved?: Hook<[config: ResolvedConfig]>;
  /** A function that it returns adds the middleware that comes after the built-in routes. */
  configureServer?: Hook<[server: DevServer], () => void>;
  configurePreviewServer?: Hook<[server: Pick<DevServer, 'config' | 'middlewares'>], () => void>;
  options?: Hook<[options: Record<string, unknown>], Record<string, unknown>>;
  buildStart?: Hook<[options: object]>;
  resolveId?: Hook<[source: string, importer: string | undefined], string | false | ResolvedId, { id?: HookFilter }>;
  load?: Hook<[id: string], string | ModuleText, { id?: HookFilter }>;
  transform?: Hook<[code: string, id: string], string | ModuleText, { id?: HookFilter; code?: HookFilter }>;
  transformIndexHtml?: Hook<
    [
      html: string,
      page: { path: string; filename: string; server?: DevServer; bundle?: OutputBundle; chunk?: OutputChunk },
    ],
    string | HtmlTag[] | { html?: string; tags: HtmlTag[] }
  >;
  watchChange?: Hook<[file: string, change: { event: HotUpdate['type'] }]>;
  /** Gives the modules that pages get an update for. */
  hotUpdate?: Hook<[update: HotUpdate], ModuleNode[]>;
  /** As `hotUpdate`, for edits only. */
  handleHotUpdate?: Hook<[update: HotUpdate], ModuleNode[]>;
  /** Only in a build. */
  moduleParsed?: Hook<[module: ModuleInfo & { code: string; importedIds: string[] }]>;
  buildEnd?: Hook<[error?: Error]>;
  outputOptions?: Hook<[options: OutputOptions], OutputOptions>;
  renderStart?: Hook<[options: OutputOptions]>;
  banner?: Addition;
  intro?: Addition;
  outro?: Addition;
  footer?: Addition;
  renderChunk?: Hook<[code: string, chunk: RenderedChunk, options: OutputOptions], string | ModuleText>;
  augmentChunkHash?: Hook<[chunk: RenderedChunk], string>;
  generateBundle?: Hook<[options: OutputOptions, bundle: OutputBundle]>;
  writeBundle?: Hook<[options: OutputOptions, bundle: OutputBundle]>;
  renderError?: Hook<[error: Error]>;
  closeBundle?: Hook<[]>;
}
