// Declared here so that type checking needs no WebAssembly build.
declare module '@wasm/fieldlens.js' {
  export default function createCore(
    options: { locateFile: () => string } | { wasmBinary: Uint8Array },
  ): Promise<import('./core').Core>;
}

declare module '@wasm/fieldlens-models.js' {
  export default function createCore(
    options: { locateFile: () => string } | { wasmBinary: Uint8Array },
  ): Promise<import('./core').CoreWithModels>;
}
