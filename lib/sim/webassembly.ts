/** What `make` gives, or undefined if WebAssembly is off, lacks SIMD, or is denied its address space by `ulimit -v`. */
export function ifWebAssemblyWorks<Result>(make: () => Result): Result | undefined {
  if (typeof WebAssembly === "undefined") return undefined;
  try {
    return make();
  } catch (error) {
    if (error instanceof RangeError || error instanceof WebAssembly.CompileError) return undefined;
    throw error;
  }
}
