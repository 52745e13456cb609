import type { ConfigEnv, UserConfig } from './config.js';
import type { FilterPattern, Logger, SourceMap } from './plugin.js';

export * from './config.js';
export * from './output.js';
export * from './plugin.js';
export * from './reboost.js';
export * from './server.js';

type ConfigExport = UserConfig | Promise<UserConfig> | ((env: ConfigEnv) => UserConfig | Promise<UserConfig>);

/** The version of Vite whose plugin API Hearth follows. */
export const version: string;
export function defineConfig<Config extends ConfigExport>(config: Config): Config;
/** Lists are joined, objects are merged, and anything else is replaced. */
export function mergeConfig(base: UserConfig, overrides: UserConfig): UserConfig;
/** The variables of a mode's .env files and of the environment that have one of the prefixes (`VITE_`). */
export function loadEnv(mode: string, folder: string, prefixes?: string | string[]): Record<string, string>;
export function createFilter(
  include?: FilterPattern,
  exclude?: FilterPattern,
  options?: { resolve?: string | false },
): (id: unknown) => boolean;
export function normalizePath(path: string): string;
export function isCSSRequest(request: string): boolean;
export function createLogger(level?: UserConfig['logLevel']): Logger;
export function searchForWorkspaceRoot(start: string): string;
export function transformWithEsbuild(
  code: string,
  file: string,
  options?: object,
): Promise<{ code: string; map: SourceMap }>;
export function transformWithOxc(
  code: string,
  file: string,
  options?: object,
): Promise<{ code: string; map: SourceMap }>;
