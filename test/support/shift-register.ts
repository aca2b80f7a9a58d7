import { readFileSync } from "node:fs";

/** The example's layout, script and assertions, as the files of a scratch folder. */
export const SHIFT_REGISTER = Object.fromEntries(
  ["cif", "src", "ste"].map((extension) => [
    `chip.${extension}`,
    readFileSync(`examples/shift-register/shift.${extension}`, "utf8"),
  ]),
);
