/** The module of a `binary.ts`. It throws where WebAssembly or its SIMD is missing or forbidden. */
export const moduleOf = (base64: readonly string[]): WebAssembly.Module =>
  new WebAssembly.Module(Uint8Array.from(atob(base64.join("")), (c) => c.charCodeAt(0)));
