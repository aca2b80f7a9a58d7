// Runs the benchmarks of this folder, or those named, one after another. Each prints its rows of one table.
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";

const all = readdirSync(import.meta.dirname).flatMap((file) => /^(.*)\.bench\.ts$/.exec(file)?.[1] ?? []);
const chosen = process.argv.length > 2 ? process.argv.slice(2) : all;

console.log("| Benchmark | moskit | Peer | Ratio | Target | Met |\n|---|---|---|---|---|---|");
for (const name of chosen) {
  const outfile = `dist/bench/${name}.mjs`;
  await build({
    entryPoints: [`test/bench/${name}.bench.ts`],
    outfile,
    bundle: true,
    packages: "external",
    format: "esm",
    platform: "node",
  });
  const scratch = mkdtempSync(join(tmpdir(), "moskit-bench-"));
  try {
    await (await import(pathToFileURL(outfile))).default(scratch);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
    rmSync("dist/bench", { recursive: true, force: true });
  }
}
