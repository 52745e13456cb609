export interface GlobOptions<Eager extends boolean = boolean> {
  /** Imports every match at once, and gives the modules in place of functions that load them. */
  eager?: Eager;
  /** The one export to take of each. */
  import?: string;
  /** Such as `?raw` or `?url`. */
  query?: string | Record<string, string | number | boolean>;
  as?: string;
  /** The folder that relative patterns and the result's keys start from. */
  base?: string;
  /** Also looks in `node_modules` and in hidden folders. */
  exhaustive?: boolean;
  caseSensitive?: boolean;
}

export interface ImportGlob {
  <Module = unknown>(patterns: string | string[], options?: GlobOptions<false>): Record<string, () => Promise<Module>>;
  <Module = unknown>(patterns: string | string[], options: GlobOptions<true>): Record<string, Module>;
}
