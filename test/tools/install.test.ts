// The package as npm packs it, away from the checkout.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, relative } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { ROOT } from "../support/cli.ts";
import { SHIFT_REGISTER } from "../support/shift-register.ts";

const folder = mkdtempSync(join(tmpdir(), "moskit-"));
const [checkout, project] = [join(folder, "checkout"), join(folder, "project")];
const modules = join(project, "node_modules");
const PATH = [join(modules, ".bin"), process.env.PATH].join(delimiter);

function shell(line) {
  const options = { cwd: project, encoding: "utf8", env: { ...process.env, PATH } };
  const { status, stdout, stderr } = spawnSync("bash", ["-eo", "pipefail", "-c", line], options);
  expect(status, stdout + stderr).toBe(0);
  return stdout + stderr;
}

// Packing builds, so it works on a copy. The tarball is laid out as npm would, but without the network.
beforeAll(() => {
  const generated = /^(node_modules|dist|\.git)$/;
  cpSync(ROOT, checkout, { recursive: true, filter: (path) => !generated.test(relative(ROOT, path)) });
  symlinkSync(join(ROOT, "node_modules"), join(checkout, "node_modules"));
  const tarball = execFileSync("npm", ["pack", "--silent"], { cwd: checkout, encoding: "utf8" }).trim();
  for (const name of ["moskit", ".bin"]) mkdirSync(join(modules, name), { recursive: true });
  execFileSync("tar", ["-xf", join(checkout, tarball), "--strip-components=1", "-C", join(modules, "moskit")]);
  rmSync(checkout, { recursive: true });
  writeFileSync(join(project, "package.json"), "{}");

  const { bin, dependencies } = JSON.parse(readFileSync(join(modules, "moskit/package.json"), "utf8"));
  for (const [name, path] of Object.entries(bin)) symlinkSync(join("../moskit", path), join(modules, ".bin", name));
  for (const name of Object.keys(dependencies)) symlinkSync(join(ROOT, "node_modules", name), join(modules, name));
  for (const [name, text] of Object.entries(SHIFT_REGISTER)) writeFileSync(join(project, name), text);
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

test.each([
  ["moskit extract chip.cif | moskit assign | moskit check --pass-through | moskit ste -f chip.ste", "proved"],
  ["moskit run chip.cif --sim chip.src --json", '"status":0'],
  ["moskit view chip.cif", "<!doctype html>"],
  ['make -s -f "$(moskit makefile)" chip.chk chip.log chip.proof && cat chip.proof', "proved"],
  ["echo 'get Vdd' | mossim chip.cif", "Vdd:1"],
  ["echo check | moschk chip.cif", "24 transistors"],
  ["echo 'write copy' | mosconvert chip.cif && cat copy.ntk", "moskit-ntk"],
])("%s", (line, output) => {
  expect(shell(line)).toContain(output);
});

test("a program sees the library's types, and runs", () => {
  writeFileSync(
    join(project, "program.mts"),
    `import { type BlockModule, cmos, type Driver, input, net, output } from "moskit";
     export const block: BlockModule = () => ({ evaluate: (inputs, outputs) => outputs.set(inputs) });
     export const driver: Driver = (simulator) => simulator.print(simulator.get("y"));
     // @ts-expect-error A name is no node.
     export const wrong = () => cmos.inv("a", "y");
     export default net("inverter", () => cmos.inv(input("a"), output("y")));`,
  );
  shell(`node "${ROOT}/node_modules/typescript/bin/tsc" --noEmit --strict --module nodenext program.mts`);
  expect(shell("moskit ndl program.mts | moskit sim -e 'set a:0' -e phase -e 'get y'")).toContain("y:1");
});

test("only the library entry can be imported", () => {
  const load = (path) =>
    `node -e 'import("${path}").then((all) => typeof all.net, (error) => error.code).then(console.log)'`;
  expect(shell(`${load("moskit")}; ${load("moskit/dist/moskit.js")}`)).toBe(
    "function\nERR_PACKAGE_PATH_NOT_EXPORTED\n",
  );
});
