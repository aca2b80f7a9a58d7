import { isInput, type Netlist } from "../netlist/netlist.ts";
import { type BlockInstance, BlockOutput } from "./blocks.ts";
import { UNEXPLAINED } from "./causes.ts";
import { createEngine } from "./create-engine.ts";
import { DetailedEngine } from "./detailed-engine.ts";
import type { Engine } from "./engine.ts";
import { FLOATING } from "./extensions.ts";
import { ModeSolver } from "./mode-solver.ts";
import type { RunObserver } from "./observer.ts";
import { detailedModes, type Settings } from "./settings.ts";
import type { SymbolicEngine } from "./symbolic-engine.ts";
import { X } from "./values.ts";

// What holds a node at its value, apart from its being an input.
export const FREE = 0;
export const FORCED = 1;
export const CLOCKED = 2;
export const BLOCK_DRIVEN = 3;

/** A netlist's present state, with its blocks, on whichever engine the settings call for. It knows nothing of time. */
export class Network {
  readonly blocks: BlockInstance[] = [];
  /** By node: FREE, FORCED, CLOCKED or BLOCK_DRIVEN. */
  readonly holds: Uint8Array;
  /** The engine, if the settings call for the detailed one. */
  detailed?: DetailedEngine;
  /** The engine, once there are Boolean variables. */
  symbolic?: SymbolicEngine;
  private engine: Engine;
  private readonly blockOutputs = new Map<number, BlockOutput>();
  private changedByBlocks: number[] = [];
  /** False while the blocks' output nodes are known to be as the blocks want them. */
  private outputsInDoubt = true;
  private stepped = false;

  constructor(
    readonly netlist: Netlist,
    readonly settings: Settings,
    private readonly observers: readonly RunObserver[] = [],
  ) {
    this.holds = new Uint8Array(netlist.nodes.count);
    this.engine = this.newEngine();
  }

  value(node: number): number {
    return this.engine.value(node);
  }

  /** The value or, under `explain`, the cause of an X. */
  state(node: number): number {
    return this.detailed && this.settings.switches.explain ? this.detailed.state(node) : this.engine.value(node);
  }

  /** The value or, in a symbolic run, the code of its function. `impose` takes either. */
  exactValue(node: number): number {
    return this.symbolic ? this.symbolic.code(node) : this.engine.value(node);
  }

  isDriven(node: number): boolean {
    return this.holds[node] !== FREE || isInput(this.netlist, node);
  }

  impose(node: number, value: number, hold: number): void {
    this.holds[node] = hold;
    this.outputsInDoubt = true;
    const action = hold === FREE || isInput(this.netlist, node) ? "set" : "force";
    if (action === "set") this.engine.set(node, value);
    else this.engine.force(node, value);
    for (const observer of this.observers) observer.applied?.(action, node, Math.min(value, X));
  }

  release(node: number): void {
    if (this.holds[node] === FREE) return;
    this.holds[node] = FREE;
    this.outputsInDoubt = true;
    this.engine.release(node);
    for (const observer of this.observers) observer.applied?.("release", node, this.value(node));
  }

  addBlock(block: BlockInstance): void {
    this.blocks.push(block);
    block.declaration.outputs.forEach((node, pin) => {
      const output = this.blockOutputs.get(node) ?? new BlockOutput(node);
      output.pins.push({ block, pin });
      this.blockOutputs.set(node, output);
    });
  }

  /** One unit step; a block's outputs follow its inputs by one. False if nothing changed. */
  step(): boolean {
    this.stepped = true;
    if (this.blocks.length === 0) return this.engine.step();
    for (const block of this.blocks) if (block.evaluateIfChanged(this.engine)) this.outputsInDoubt = true;
    const changed = this.engine.step();
    this.applyBlockOutputs();
    return changed || this.changedByBlocks.length > 0;
  }

  /** The nodes that the last step changed. */
  changed(): number[] {
    return this.engine.changed().concat(this.changedByBlocks);
  }

  /** Returns the nodes to the state of power-up. The blocks keep theirs. */
  reset(): void {
    this.holds.fill(FREE);
    this.stepped = false;
    this.outputsInDoubt = true;
    this.engine = this.newEngine();
  }

  /** Call it after changing the settings: it moves the state to the engine that they call for. */
  reconfigure(): void {
    const wantsDetail = detailedModes(this.settings).length > 0;
    if (wantsDetail === (this.detailed !== undefined)) return this.detailed?.perturbAll();
    this.moveState();
  }

  /** From now on, values may be functions. No detailed mode may be in force. */
  becomeSymbolic(engine: SymbolicEngine): void {
    this.symbolic = engine;
    this.moveState();
  }

  /** A solver over a copy of the present state, for questions that must change nothing. */
  solver(): ModeSolver {
    const values = this.holds.map((_, node) => this.value(node));
    const driven = this.holds.map((_, node) => Number(this.isDriven(node)));
    return new ModeSolver(this.netlist, values, driven, this.settings.switches);
  }

  /** The storage nodes for which `test` holds once their vicinity is solved. */
  storageNodes(test: (node: number, solver: ModeSolver) => boolean): number[] {
    const solver = this.solver();
    const solved = new Uint8Array(this.holds.length);
    const found: number[] = [];
    for (let origin = 0; origin < solved.length; origin++) {
      if (solved[origin] === 1 || this.isDriven(origin)) continue;
      solver.solve(origin);
      for (const node of solver.vicinity.toArray()) {
        solved[node] = 1;
        if (test(node, solver)) found.push(node);
      }
    }
    return found.sort((a, b) => a - b);
  }

  /** The nodes that the transistors would change in the next step. */
  unstableNodes(): number[] {
    return this.storageNodes((node, solver) => solver.target(node) !== this.value(node));
  }

  private moveState(): void {
    const old = this.engine;
    this.engine = this.newEngine();
    this.holds.forEach((hold, node) => {
      const value = old.value(node);
      if (hold !== FREE) this.engine.force(node, value);
      else if (value !== this.engine.value(node)) this.engine.set(node, value);
      // Nobody kept the history of the Xs that a run has left.
      if (this.stepped) this.detailed?.explain(node, UNEXPLAINED);
    });
  }

  private newEngine(): Engine {
    if (this.symbolic) return this.symbolic.reset();
    const wantsDetail = detailedModes(this.settings).length > 0;
    this.detailed = wantsDetail ? new DetailedEngine(this.netlist, this.settings.switches) : undefined;
    return this.detailed ?? createEngine(this.netlist);
  }

  private applyBlockOutputs(): void {
    if (this.changedByBlocks.length > 0) this.changedByBlocks = [];
    if (!this.outputsInDoubt) return;
    for (const output of this.blockOutputs.values()) {
      const { node } = output;
      const [hold, value] = [this.holds[node], output.value()];
      const inPlace = value === FLOATING ? hold !== BLOCK_DRIVEN : hold === BLOCK_DRIVEN && value === this.value(node);
      if (inPlace || hold === FORCED) continue;
      if (value !== FLOATING) this.impose(node, value, BLOCK_DRIVEN);
      else if (isInput(this.netlist, node)) this.impose(node, X, FREE);
      else this.release(node);
      this.changedByBlocks.push(node);
    }
    this.outputsInDoubt = false;
  }
}
