/** Code that comes from V8's cache cannot call `import()` itself, so the build keeps this file out of the bundle. */
export function importModule(url: string): Promise<Record<string, unknown>> {
  return import(/* @vite-ignore */ url);
}
