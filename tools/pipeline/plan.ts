// From the command line and moskit.json to the stages of each design.
import { devNull } from "node:os";
import { normalize, parse } from "node:path";
import { PROJECT_FILE } from "../../formats/project/name.ts";
import type { DesignSettings, Project } from "../../formats/project/read.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import type { FlagValues } from "../edge/command.ts";
import { isFile } from "../edge/files.ts";
import type { Io } from "../edge/io.ts";
import { INPUT_FLAGS } from "../edge/netlist-io.ts";
import type { Stage, StageName } from "./stage.ts";

export const STAGE_FLAGS = {
  sim: { type: "string", array: true, describe: "A script or vector file to simulate; % stands for the design's stem" },
  ste: { type: "string", array: true, describe: "Assertions to prove; % as above" },
  against: { type: "string", array: true, describe: "A netlist to compare with; % as above" },
  rules: { type: "string", array: true, describe: "A rules file for assign" },
  waivers: { type: "string", array: true, describe: "A waiver file for check" },
  strict: { type: "boolean", describe: "Fail on the warnings of check" },
  blocks: { type: "string", array: true, describe: "The folder of functional blocks" },
  ...INPUT_FLAGS,
} as const;

export const PIPELINE_FLAGS = {
  ...STAGE_FLAGS,
  json: { type: "boolean", describe: "Write one line of JSON a round on stdout" },
  junit: { type: "string", describe: "Write the round as JUnit XML to this file" },
  html: { type: "string", describe: "Write the page of `moskit view` to this file; % as above" },
} as const;

export interface PipelineFlags extends Partial<FlagValues<typeof PIPELINE_FLAGS>> {
  /** The page follows its file. */
  readonly live?: boolean;
}

export interface DesignPlan {
  readonly design: string;
  readonly stages: readonly Stage[];
}

function stagesOf(settings: DesignSettings, given: PipelineFlags): Stage[] {
  const { design } = settings;
  const { html, live } = given;
  const withStem = (pattern: string): string =>
    isFile(pattern) ? pattern : pattern.split("%").join(parse(design.replace(/\.gz$/i, "")).name);
  const files = (key: "sim" | "ste" | "against"): string[] => [given[key] ?? settings[key] ?? []].flat().map(withStem);
  const passed = (...names: string[]): Record<string, unknown> =>
    Object.fromEntries(Object.entries(given).filter(([name]) => names.includes(name)));
  const stage = (
    name: StageName,
    command: keyof NonNullable<Project["flags"]>,
    flags: Stage["flags"],
    file?: string,
  ): Stage => ({
    name,
    file,
    command,
    operands: name === "extract" ? [design] : name === "compare" ? ["-", file as string] : ["-"],
    words: settings.flags?.[command] ?? [],
    flags,
    exhibited: html !== undefined,
  });
  const input = passed(...Object.keys(INPUT_FLAGS));
  const stimulus = (file: string): Stage["flags"] => (/\.vec$/i.test(file) ? { vectors: file } : { file: [file] });

  const stages = [
    stage("extract", "extract", input),
    stage("assign", "assign", passed("rules")),
    stage("check", "check", { ...passed("waivers", "strict"), json: true }),
    ...files("against").map((file) =>
      stage("compare", "compare", { ...passed("lib", "model", "vdd", "gnd"), json: true }, file),
    ),
    ...files("sim").map((file) =>
      stage("simulate", "sim", { ...passed("blocks"), ...stimulus(file), output: devNull }, file),
    ),
    ...files("ste").map((file) => stage("prove", "ste", { file, json: true }, file)),
  ];
  if (html === undefined) return stages;
  const page = { file: withStem(html), operands: [design], words: [], flags: { live }, exhibited: false };
  return [...stages, { name: "view", command: "view", ...page }];
}

async function matching(pattern: string): Promise<string[]> {
  if (pattern === "-") throw new Refusal("usage", "a design must be a file, not stdin");
  if (isFile(pattern) || !/[*?{[]/.test(pattern)) return [pattern];
  const { globSync } = await import("tinyglobby");
  const found = globSync(pattern, { expandDirectories: false }).sort();
  if (found.length === 0) throw new Refusal("usage", `no file matches ${pattern}`);
  return found;
}

/** The designs named, or else those of moskit.json. A design's own settings override the project's. */
async function chosenDesigns(operands: readonly string[], io: Io): Promise<DesignSettings[]> {
  io.filesRead.add(PROJECT_FILE);
  const project: Project = isFile(PROJECT_FILE)
    ? (await import("../../formats/project/read.ts")).readProject(io.read(PROJECT_FILE))
    : {};

  const listed = new Map<string, DesignSettings>();
  for (const entry of project.designs ?? []) {
    const own = typeof entry === "string" ? { design: entry } : entry;
    const flags = { ...project.flags, ...own.flags };
    for (const design of await matching(own.design))
      listed.set(normalize(design), { ...project, ...own, flags, design });
  }
  const named = (await Promise.all(operands.map(matching))).flat();
  const chosen =
    named.length > 0
      ? [...new Set(named)].map((design) => listed.get(normalize(design)) ?? { ...project, design })
      : [...listed.values()];
  if (chosen.length === 0) throw new Refusal("usage", `name a design, or list "designs" in ${PROJECT_FILE}`);
  return chosen;
}

/** Flags override the settings of moskit.json. */
export async function planRound(operands: readonly string[], given: PipelineFlags, io: Io): Promise<DesignPlan[]> {
  if (given.html === "-") throw new Refusal("usage", "--html needs a file; moskit view writes to stdout");
  const chosen = await chosenDesigns(operands, io);
  const plans = chosen.map((settings) => ({ design: settings.design, stages: stagesOf(settings, given) }));
  const pages = plans.flatMap(({ stages }) => stages.filter(({ name }) => name === "view").map(({ file }) => file));
  if (new Set(pages).size < pages.length)
    throw new Refusal("usage", `--html ${given.html}: each design needs a page of its own; % stands for its stem`);
  return plans;
}

/** The stages whose results the page of one design shows. That design may be stdin, to which no project applies. */
export async function planPage(design: string, given: PipelineFlags, io: Io): Promise<Stage[]> {
  const [settings, ...others] = design === "-" ? [{ design }] : await chosenDesigns([design], io);
  if (others.length > 0)
    throw new Refusal("usage", `a page shows one design; for several, use moskit run --html %.html`);
  return stagesOf(settings, { ...given, html: "-" }).filter(({ name }) => name !== "view");
}
