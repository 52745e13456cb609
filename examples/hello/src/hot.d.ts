interface ImportMeta {
  hot?: { accept<Module>(specifier: string, callback: (next?: Module) => void): void };
}
