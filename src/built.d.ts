/** Text that the build makes from other sources, such as a WebAssembly module in base64. */
declare module '#built/*' {
  const text: string;
  export default text;
}

/** The part of WebAssembly that indica uses; Node's own types leave it out. */
declare namespace WebAssembly {
  const Module: new (bytes: Uint8Array) => object;
  const Instance: new (module: object, imports?: object) => { readonly exports: unknown };
  interface Memory {
    readonly buffer: ArrayBuffer;
    grow(pages: number): number;
  }
}
