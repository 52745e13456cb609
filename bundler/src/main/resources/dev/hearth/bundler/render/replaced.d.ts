// What the scripts beside this file are given by the build, or by whatever loads its output.
declare const __IS_UMD__: boolean;
declare const __IDS__: string[];
declare const __REQUIRED__: unknown[];
declare const __GLOBALS__: unknown[];
declare const __CHUNK__: undefined;
declare let __GLOBAL__: unknown;
declare const __filename: string;
declare const exports: unknown;
declare const module: { exports: unknown };
declare const define: { (ids: string[], run: (...imports: unknown[]) => unknown): void; amd?: object };
