import type { FilterPattern, PluginOption } from './plugin.js';

type Foreign = Record<string, unknown>;

interface Files {
  include?: FilterPattern;
  exclude?: FilterPattern;
}

interface Jsx extends Files {
  jsxImportSource?: string;
  /** Babel's options. It needs the project's `@babel/core`. */
  babel?: Foreign;
}

export function react(options?: Jsx & { jsxRuntime?: 'automatic' | 'classic' }): PluginOption;
export function preact(options?: Jsx & { reactAliasesEnabled?: boolean; prefreshEnabled?: boolean }): PluginOption;
export function vue(
  options?: Files & {
    script?: Foreign;
    template?: Foreign;
    style?: Foreign;
    features?: Foreign;
    customElement?: boolean | FilterPattern;
  },
): PluginOption;
/** It takes its Babel packages from the project's `@vitejs/plugin-vue-jsx`. */
export function vueJsx(options?: Files & Foreign): PluginOption;
export function svelte(
  options?: Files & {
    compilerOptions?: Foreign;
    preprocess?: object | object[];
    extensions?: string[];
    configFile?: string | false;
    emitCss?: boolean;
    onwarn?(warning: Foreign, report: (warning: Foreign) => void): void;
  },
): PluginOption;
export function vitePreprocess(options?: { script?: boolean; style?: boolean }): object;
/** Has a build add chunks for old browsers. It takes the options of `@vitejs/plugin-legacy`. */
export function legacy(options?: Foreign): PluginOption;
