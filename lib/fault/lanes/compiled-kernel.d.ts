/** The WebAssembly of ./kernel in base 64. `npm run build` writes compiled-kernel.js. */
export const KERNEL: string;
