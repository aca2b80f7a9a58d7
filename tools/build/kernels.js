import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

/** Compiles an engine's AssemblyScript into a module that its other code imports, unless that is up to date. */
export async function compileKernel(folder) {
  const target = `${folder}/compiled-kernel.js`;
  const options = ["-O3", "--runtime", "stub", "--enable", "simd", "--importMemory", "--noAssert", "--use", "abort="];
  const sources = [...readdirSync(`${folder}/kernel`).map((file) => `kernel/${file}`), "layout.ts"]
    .map((file) => `${folder}/${file}`)
    .filter((path) => existsSync(path));
  const hash = createHash("sha256").update(options.join(" "));
  for (const path of [...sources, new URL(import.meta.resolve("assemblyscript/package.json"))])
    hash.update(readFileSync(path));
  const heading = `// Built from sources with the hash ${hash.digest("hex")}\n`;
  if (existsSync(target) && readFileSync(target, "utf8").startsWith(heading)) return;

  const { main } = await import("assemblyscript/asc");
  let binary;
  const { error } = await main([`${folder}/kernel/index.ts`, "--outFile", "kernel.wasm", ...options], {
    stderr: process.stderr,
    writeFile: (_, contents) => void (binary = Buffer.from(contents)),
  });
  if (error) throw error;
  writeFileSync(target, `${heading}export const KERNEL =\n  "${binary.toString("base64")}";\n`);
}
