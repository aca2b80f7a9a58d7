import { type FilePosition, Refusal } from "../../../lib/diagnostics/finding.ts";
import type { Block } from "../../../lib/netlist/netlist.ts";
import { BlockInstance } from "../../../lib/sim/blocks.ts";
import { type BlockModule, FLOATING, type FunctionalBlock } from "../../../lib/sim/extensions.ts";
import { ram, rom } from "../../memory/block.ts";
import { textOf } from "../../source.ts";
import type { Extension, SimulatorHost } from "./host.ts";

const SHIPPED = new Map([
  ["ram", ram],
  ["rom", rom],
]);

/** Our own code has no place of its own, so its errors are placed where it is named. */
export function shipped<Code>(code: Code, rule: string, position: FilePosition): Extension<Code> {
  const blame = (error: unknown): Error =>
    error instanceof Refusal ? error : new Refusal(rule, (error as Error).message, position);
  return { code, blame };
}

/** The same block, with its errors blamed on it and its outputs checked. */
function guarded(block: FunctionalBlock, blame: (error: unknown) => Error): FunctionalBlock {
  function guard<Result>(call: () => Result): Result {
    try {
      return call();
    } catch (error) {
      throw blame(error);
    }
  }
  const text = (result: unknown): string => String(result ?? "");
  return {
    initialize: () => guard(() => block.initialize?.()),
    evaluate: (inputs, outputs) =>
      guard(() => {
        block.evaluate(inputs, outputs);
        const pin = outputs.findIndex((value) => value > FLOATING);
        if (pin >= 0)
          throw new Error(`output ${pin} was given ${outputs[pin]}, and values are 0, 1, 2 (X) and 3 (floating)`);
      }),
    dumpState: block.dumpState && (() => guard(() => text(block.dumpState?.()))),
    loadState: (state) => guard(() => block.loadState?.(state)),
    status: block.status && ((argument) => guard(() => text(block.status?.(argument)))),
  };
}

/** Makes blocks from their declarations. It loads each module once, so use a new one to see new versions. */
export class BlockLoader {
  private readonly modules = new Map<string, Extension<BlockModule> | undefined>();

  constructor(private readonly host: SimulatorHost) {}

  async instantiate(declaration: Block, position: FilePosition): Promise<BlockInstance> {
    return new BlockInstance(declaration, await this.behaviourOf(declaration, position));
  }

  async behaviourOf(
    { name, module, argument, inputs, outputs }: Block,
    position: FilePosition,
  ): Promise<FunctionalBlock> {
    const { code, blame: place } = await this.module(module, position);
    const blame = (error: unknown): Error => {
      const placed = place(error);
      if (!(placed instanceof Refusal)) return placed;
      return new Refusal(placed.finding.rule, `block ${name}: ${placed.message}`, placed.finding.position);
    };
    const readFile = (path: string): string => {
      const source = this.host.find(path, position.file);
      if (!source) throw new Error(`there is no file ${path}`);
      return textOf(source);
    };
    try {
      const block = code({ name, argument, inputCount: inputs.length, outputCount: outputs.length, readFile });
      if (typeof block?.evaluate !== "function") throw new Error("the module must return an object with evaluate()");
      return guarded(block, blame);
    } catch (error) {
      throw blame(error);
    }
  }

  private async module(name: string, position: FilePosition): Promise<Extension<BlockModule>> {
    if (!this.modules.has(name)) this.modules.set(name, await this.host.loadBlock(name));
    const own = SHIPPED.get(name.toLowerCase());
    const module = this.modules.get(name) ?? (own && shipped(own, "block", position));
    if (module) return module;
    throw new Refusal(
      "block",
      `there is no block module ${name}: name the folder that holds it with --blocks`,
      position,
    );
  }
}
