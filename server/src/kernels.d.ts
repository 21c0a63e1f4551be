declare module '#kernel/*' {
  /** A WebAssembly binary in base 64, compiled from server/kernel by the build. */
  const encoded: string;
  export default encoded;
}
