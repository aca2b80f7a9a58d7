// What `import ... from "moskit"` gives. All of it is released and must keep working, so add to it sparingly.
export * from "../lib/ndl/language.ts";
export type {
  BlockModule,
  BlockSetup,
  CommandOutcome,
  Driver,
  FunctionalBlock,
  Simulator,
} from "../lib/sim/extensions.ts";
