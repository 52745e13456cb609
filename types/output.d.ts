// What a build's hooks see of its output.

export interface OutputOptions {
  dir?: string;
  format?: string;
  [option: string]: unknown;
}

export interface RenderedChunk {
  type: 'chunk';
  name: string;
  /** It holds a placeholder for its hash until `generateBundle`. */
  fileName: string;
  isEntry: boolean;
  isDynamicEntry: boolean;
  facadeModuleId: string | null;
  exports: string[];
  imports: string[];
  dynamicImports: string[];
  moduleIds: string[];
  modules: Record<string, { renderedLength: number }>;
  viteMetadata: { importedCss: Set<string>; importedAssets: Set<string> };
}

export interface OutputChunk extends RenderedChunk {
  code: string;
}

export interface OutputAsset {
  type: 'asset';
  fileName: string;
  names: string[];
  originalFileNames: string[];
  source: string | Uint8Array;
}

/** By file name. A hook may change, add and delete files. */
export type OutputBundle = Record<string, OutputChunk | OutputAsset>;

export type EmittedFile =
  | { type: 'asset'; name?: string; fileName?: string; source?: string | Uint8Array }
  | { type: 'chunk'; id: string; name?: string; fileName?: string; importer?: string };
