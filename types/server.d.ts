// @ts-ignore: a project need not have the types of Node
import type { EventEmitter } from 'node:events';
// @ts-ignore: a project need not have the types of Node
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { ResolvedConfig } from './config.js';

export type Middleware = (request: IncomingMessage, response: ServerResponse, next: (error?: unknown) => void) => void;

export interface ModuleNode {
  readonly id: string;
  readonly url: string;
  readonly file: string;
  readonly importers: Set<ModuleNode>;
  readonly importedModules: Set<ModuleNode>;
  readonly isSelfAccepting: boolean;
}

export interface ModuleGraph {
  getModuleById(id: string): ModuleNode | undefined;
  getModuleByUrl(url: string): Promise<ModuleNode | undefined>;
  getModulesByFile(file: string): Set<ModuleNode> | undefined;
  /** Compiles it again, and tells no page. */
  invalidateModule(module: ModuleNode): void;
  invalidateAll(): void;
}

export interface PageSender {
  send(event: string, data?: unknown): void;
  send(message: { type: 'full-reload' } | { type: 'custom'; event: string; data?: unknown }): void;
}

export interface DevServer {
  config: ResolvedConfig;
  middlewares: { use(handle: Middleware): unknown; use(route: string, handle: Middleware): unknown };
  ws: PageSender & {
    on<Data>(event: string, listener: (data: Data, page: PageSender) => void): void;
    off<Data>(event: string, listener: (data: Data, page: PageSender) => void): void;
  };
  /** Emits `add`, `change`, `unlink` and `all`. */
  watcher: EventEmitter & { add(paths: string | string[]): unknown };
  /** Emits `listening` and `close`. */
  httpServer: EventEmitter & { address(): { address: string; port: number } | null };
  moduleGraph: ModuleGraph;
  resolvedUrls: { local: string[] } | null;
  transformRequest(url: string): Promise<{ code: string }>;
  transformIndexHtml(url: string, html: string): Promise<string>;
  /** Compiles it again, and sends pages an update. */
  reloadModule(module: ModuleNode): Promise<void>;
  restart(): Promise<void>;
}
