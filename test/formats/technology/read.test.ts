import { expect, test } from "vitest";
import { readTechnology } from "../../../formats/technology/read.ts";
import { SHIPPED_TECHNOLOGIES } from "../../../formats/technology/shipped.ts";
import { detectTechnology } from "../../../lib/extract/detect.ts";
import { cif, technology } from "../../support/layouts.ts";
import { refusalText, sourceOf } from "../../support/netlists.ts";

test.each(SHIPPED_TECHNOLOGIES)("$name passes the checks of a user's file", (shipped) => {
  expect(readTechnology(sourceOf(JSON.stringify(shipped)))).toEqual(shipped);
});

test.each([
  ["version: 2 needs a newer moskit", (t) => (t.version = 2)],
  ["conductors.poly.capacity: there is no such field", (t) => (t.conductors.poly.capacity = 1)],
  ["conductors.poly.capacitance: this cannot be negative", (t) => (t.conductors.poly.capacitance = -1)],
  ["conductors.poly.on: this list cannot be empty", (t) => (t.conductors.poly.on = [])],
  ["conductors.poly.on[0]: there is no layer ploy", (t) => (t.conductors.poly.on = ["ploy"])],
  ["cuts[0].joins[3]: there is no conductor metl; did you mean metal?", (t) => t.cuts[0].joins.push("metl")],
  ["derived.channel.on[2]: there is no earlier layer channel", (t) => t.derived.channel.on.push("channel")],
  ["derived.poly: poly is already a mask", (t) => (t.derived.poly = { on: ["metal"] })],
  ["devices[0].bulk: there is no conductor toString", (t) => (t.devices[0].bulk = "toString")],
  ["devices[0].diffusion: diffusion runs on under the gate", (t) => delete t.conductors.diffusion.without],
  ["devices[0]: no place can be on all of these layers", (t) => (t.devices[0].without = ["poly"])],
])("%s", (message, spoil) => {
  const spoilt = structuredClone(technology("nmos"));
  spoil(spoilt);
  const text = refusalText(() => readTechnology(sourceOf(JSON.stringify(spoilt, null, 1))));
  expect(text).toMatch(/^test:\d+:\d+: error: /);
  expect(text).toContain(message);
});

const detected = (layers) =>
  detectTechnology(cif(`${layers.map((layer) => `L ${layer}; B 2 2 0 0;`).join("")} E`), SHIPPED_TECHNOLOGIES).name;

test.each([
  [["ND", "X1", "X2"], "nmos"],
  [["cmf"], "scmos"],
  [["L43D1", "L46"], "scmos"],
  [["L65D20", "L81D4", "L236D0"], "sky130"],
])("layers %j are %s", (layers, name) => expect(detected(layers)).toBe(name));

test("an ambiguous or foreign layout says what was found and what to pass", () => {
  expect(refusalText(() => detected(["ND", "CPG"]))).toBe(
    "test: error: cannot tell the technology from the layers (ND, CPG); nmos has ND; scmos has CPG; pass --tech nmos|scmos, or a technology file [unknown-technology]",
  );
  expect(refusalText(() => detected(["L22D0", "L30D0", "L34D0"]))).toContain(
    "scmos has L30D0; pass --tech nmos|scmos|sky130",
  );
});
