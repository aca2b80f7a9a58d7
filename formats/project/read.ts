// moskit.json: the settings of `run` and `watch` for the folder that holds it.
import * as v from "valibot";
import { readJsonDocument } from "../json/document.ts";
import type { Source } from "../source.ts";

const path = v.pipe(v.string(), v.nonEmpty("a path cannot be empty"));
const paths = v.optional(v.union([path, v.array(path)]));
const words = v.optional(v.array(v.string()));

const SETTINGS = {
  sim: paths,
  ste: paths,
  against: paths,
  flags: v.optional(
    v.strictObject({ extract: words, assign: words, check: words, compare: words, sim: words, ste: words }),
  ),
};

const DESIGN = v.strictObject({ design: path, ...SETTINGS });
const SCHEMA = v.strictObject({
  version: v.optional(v.literal(1)),
  // Choosing the schema by type lets an error point inside the object.
  designs: v.optional(v.array(v.lazy((entry) => (typeof entry === "string" ? path : DESIGN)))),
  ...SETTINGS,
});

export type Project = v.InferOutput<typeof SCHEMA>;
export type DesignSettings = v.InferOutput<typeof DESIGN>;

export function readProject(source: Source): Project {
  return readJsonDocument(source, { rule: "project-syntax", version: 1, schema: SCHEMA });
}
