import type { Block } from "../netlist/netlist.ts";
import { FLOATING, type FunctionalBlock } from "./extensions.ts";
import { X } from "./values.ts";

/** No value, so that any input differs from it. */
const NEVER_SEEN = 255;

/** A functional block wired to its nodes. */
export class BlockInstance {
  readonly outputs: Uint8Array;
  private readonly seen: Uint8Array;
  /** A copy of `seen`, which the block may scribble on. */
  private readonly inputs: Uint8Array;
  private evaluated = false;

  constructor(
    readonly declaration: Block,
    public behaviour: FunctionalBlock,
  ) {
    this.seen = new Uint8Array(declaration.inputs.length).fill(NEVER_SEEN);
    this.inputs = this.seen.slice();
    this.outputs = new Uint8Array(declaration.outputs.length);
    this.initialize();
  }

  initialize(): void {
    this.behaviour.initialize?.();
    this.outputs.fill(X);
    this.evaluated = false;
  }

  /** Takes another version of the block, and gives it the state of this one (manual, 5.6.4). */
  replace(behaviour: FunctionalBlock): void {
    const state = this.behaviour.dumpState?.();
    behaviour.initialize?.();
    if (state !== undefined) behaviour.loadState?.(state);
    this.behaviour = behaviour;
    this.evaluated = false;
  }

  /** Takes these inputs and outputs as those of the last evaluation, as after a `load`. */
  resume(network: { value(node: number): number }, outputs: ArrayLike<number>): void {
    this.declaration.inputs.forEach((node, pin) => (this.seen[pin] = network.value(node)));
    this.outputs.set(outputs);
    this.evaluated = true;
  }

  /** True if the block was evaluated. */
  evaluateIfChanged(network: { value(node: number): number }): boolean {
    const { seen } = this;
    const nodes = this.declaration.inputs;
    for (let pin = 0; pin < nodes.length; pin++) {
      const value = network.value(nodes[pin]);
      if (value !== seen[pin]) this.evaluated = false;
      seen[pin] = value;
    }
    if (this.evaluated) return false;
    this.inputs.set(seen);
    this.behaviour.evaluate(this.inputs, this.outputs);
    return (this.evaluated = true);
  }
}

/** A node, and the outputs that are wired to it. */
export class BlockOutput {
  readonly pins: { readonly block: BlockInstance; readonly pin: number }[] = [];

  constructor(readonly node: number) {}

  /** FLOATING if all are, and X if those that drive disagree. */
  value(): number {
    let value = FLOATING;
    for (const { block, pin } of this.pins) {
      const offered = block.outputs[pin];
      if (offered !== FLOATING) value = value === FLOATING || value === offered ? offered : X;
    }
    return value;
  }
}
