declare module 'hearth:react-refresh-runtime' {
  const runtime: {
    register(type: unknown, id: string): void;
    isLikelyComponentType(type: unknown): boolean;
    getFamilyByType(type: unknown): object | undefined;
    performReactRefresh(): void;
    injectIntoGlobalHook(global: object): void;
    createSignatureFunctionForTransform(): (type?: unknown) => unknown;
  };
  export default runtime;
}

declare module 'hearth:prefresh';
