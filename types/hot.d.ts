// biome-ignore lint/suspicious/noExplicitAny: only the caller knows a module's exports, or an event's payload
type Anything = any;

export type ModuleNamespace = Record<string, Anything>;

/** `import.meta.hot`. A callback gets `undefined` for a module whose new version failed. */
export interface HotContext {
  /** Passes from each version of the module to the next. */
  readonly data: Record<string, Anything>;
  accept(callback?: (module: ModuleNamespace | undefined) => void): void;
  accept(specifier: string, callback?: (module: ModuleNamespace | undefined) => void): void;
  accept(specifiers: readonly string[], callback?: (modules: (ModuleNamespace | undefined)[]) => void): void;
  acceptExports(names: string | readonly string[], callback?: (module: ModuleNamespace | undefined) => void): void;
  /** Runs before the module's next version does. */
  dispose(callback: (data: Anything) => unknown): void;
  /** Runs when nothing imports the module any more. */
  prune(callback: (data: Anything) => unknown): void;
  /** An edit to this module reloads the page. */
  decline(): void;
  /** Passes an update that was accepted on to the importers. */
  invalidate(message?: string): void;
  on(event: string, listener: (payload: Anything) => void): void;
  off(event: string, listener: (payload: Anything) => void): void;
  send(event: string, data?: unknown): void;
}
