import type { HotContext, ModuleNamespace } from './hot.js';

type Accept = (module: ModuleNamespace) => void;
type Dispose = (data: HotContext['data']) => void;

export interface Hot {
  readonly id: string;
  /** Undefined in the module's first version. */
  readonly data: HotContext['data'] | undefined;
  readonly self: { accept(callback?: Accept): void; dispose(callback: Dispose): void; decline(): void };
  selfAccept(callback?: Accept): void;
  selfDispose(callback: Dispose): void;
  accept(specifier: string, callback?: Accept): void;
  dispose(specifier: string, callback: Dispose): void;
  decline(specifier?: string): void;
  /** Reloads the page. */
  invalidate(): void;
}

/** Reboost's API for hot updates. It is undefined in a build. */
export const hot: Hot;
