import { expect, test } from "vitest";
import { check } from "../../../lib/check/check.ts";
import { circuit } from "../../support/netlists.ts";

const HEAD = "i a ; s 1 v ; s 1 y ; /port 1 ; p 1 v Vdd y ; n 1 v y Gnd ;";
const DRIVER = "p 1 a Vdd v ; n 1 a v Gnd ;";

test.each([
  [DRIVER, []],
  ["", ["floating-gate"]],
  ["n 1 a v Gnd ;", ["stuck-node"]],
  [`${DRIVER} n 1 y Vdd Gnd ;`, ["across-supplies"]],
  [`${DRIVER} n 1 Gnd Vdd Gnd ;`, ["gate-on-supply"]],
  [`${DRIVER} n 1 a y y ;`, ["shorted-channel"]],
  [`${DRIVER} n 1 y y Gnd ;`, ["gate-on-channel"]],
  [`${DRIVER} p 1 a y Gnd ;`, ["unusual-transistor"]],
  [`${DRIVER} s 1 z ; n 1 a z Gnd ;`, ["unused-node"]],
  [`${DRIVER} s 1 z ;`, ["undriven-node"]],
])("%s gives %j", (body, rules) => {
  expect(check(circuit(`${HEAD} ${body}`)).map(({ rule }) => rule)).toEqual(rules);
});
