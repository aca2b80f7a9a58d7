import { groupSize, members, packGroups } from "../collections/groups.ts";
import { indexIn } from "../collections/index-in.ts";
import { UnionFind } from "../collections/union-find.ts";
import { D_TYPE, N_TYPE, P_TYPE } from "../netlist/netlist.ts";
import { FIRST_OWN_SLOT, GND_SLOT, type Shape, VDD_SLOT } from "../netlist/shapes.ts";

// The vertices of a stage. Those of its stacks follow.
export const OUTPUT = 0;
export const UP = 1;
export const DOWN = 2;
/** Whatever else a path may lead to: an input, another stage's output, or a supply through the wrong type. */
export const ELSEWHERE = 3;
export const FIRST_INNER = 4;

/** A stage with more transistors is a bit line or a gated supply, and is not analysed. */
export const MAX_STAGE_TRANSISTORS = 512;

/** Transistors in parallel with one gate. */
export interface Edge {
  /** The output or an inner vertex. */
  readonly from: number;
  readonly to: number;
  readonly type: number;
  /** An index into the stage's `gates`. */
  readonly gate: number;
  /** Indices into the shape's transistors. */
  readonly fingers: number[];
  /** UP or DOWN if it belongs to the network that pulls that way, else ELSEWHERE. */
  readonly network: number;
}

/** A logic gate within a shape: a node, with the networks that pull it up and down. */
export interface Stage {
  /** The slot of each vertex. */
  readonly slots: readonly number[];
  /** The slots that gate its transistors. */
  readonly gates: readonly number[];
  readonly edges: readonly Edge[];
}

interface Draft {
  readonly slots: number[];
  readonly gates: number[];
  readonly edges: Edge[];
}

/** Finds the stages of a shape. Stacks are the connected sets of nodes that lie within one pull network. */
class StageFinder {
  private readonly ownEnd: number;
  private readonly channels;
  private readonly isInner: Uint8Array;
  private readonly stacks: UnionFind;
  /** By the root of a stack. */
  private readonly stackSize: Int32Array;
  private readonly stackRail: Uint8Array;

  constructor(private readonly shape: Shape) {
    const { type, gate, source, drain } = shape;
    this.ownEnd = FIRST_OWN_SLOT + shape.sizes.length;
    this.channels = packGroups(shape.slotCount, (add) => {
      for (let t = 0; t < type.length; t++) {
        add(source[t], t);
        add(drain[t], t);
      }
    });
    this.isInner = new Uint8Array(shape.slotCount);
    for (let slot = FIRST_OWN_SLOT; slot < this.ownEnd; slot++) {
      const own = members(this.channels, slot);
      const isPlain = (t: number): boolean =>
        type[t] === type[own[0]] && type[t] !== D_TYPE && !(type[t] === N_TYPE && source[t] === VDD_SLOT);
      this.isInner[slot] = Number(own.every(isPlain));
    }
    for (const slot of gate) this.isInner[slot] = 0;

    this.stacks = new UnionFind(shape.slotCount);
    for (let t = 0; t < type.length; t++) {
      if (this.isInner[source[t]] && this.isInner[drain[t]]) this.stacks.join(source[t], drain[t]);
    }
    this.stackSize = new Int32Array(shape.slotCount);
    this.stackRail = new Uint8Array(shape.slotCount).fill(ELSEWHERE);
    for (let t = 0; t < type.length; t++) {
      const stack = this.stacks.find(this.isInner[drain[t]] ? drain[t] : source[t]);
      this.stackSize[stack]++;
      const rail = this.railOf(t);
      if (rail !== ELSEWHERE) this.stackRail[stack] = rail;
    }
  }

  find(): Stage[] {
    const stages: Stage[] = [];
    for (let slot = FIRST_OWN_SLOT; slot < this.ownEnd; slot++) {
      if (this.isInner[slot] || groupSize(this.channels, slot) > MAX_STAGE_TRANSISTORS) continue;
      const stage = this.stageAt(slot);
      if (stage) stages.push(stage);
    }
    return stages;
  }

  /** The way that a transistor pulls by touching a supply. An n-type that is always on is an enhancement load. */
  private railOf(t: number): number {
    const { type, gate, source } = this.shape;
    if (source[t] === GND_SLOT) return type[t] === N_TYPE ? DOWN : ELSEWHERE;
    if (source[t] !== VDD_SLOT) return ELSEWHERE;
    return type[t] === P_TYPE || type[t] === D_TYPE || gate[t] === VDD_SLOT ? UP : ELSEWHERE;
  }

  private stageAt(output: number): Stage | undefined {
    const draft: Draft = { slots: [output, VDD_SLOT, GND_SLOT, output], gates: [], edges: [] };
    const isOversized = (t: number): boolean => {
      const stack = this.stacks.find(this.farEnd(t, output));
      return (
        this.isInner[stack] === 1 &&
        this.stackRail[stack] !== ELSEWHERE &&
        this.stackSize[stack] > MAX_STAGE_TRANSISTORS
      );
    };
    if (members(this.channels, output).some(isOversized)) return undefined;
    this.explore(draft, OUTPUT, new Set());
    return [UP, DOWN].every((rail) => draft.edges.some(({ to }) => to === rail)) ? draft : undefined;
  }

  private farEnd(t: number, slot: number): number {
    return this.shape.source[t] === slot ? this.shape.drain[t] : this.shape.source[t];
  }

  /** Depth first, and parallel transistors together: in that order a series-parallel network has a small BDD. */
  private explore(draft: Draft, from: number, taken: Set<number>): void {
    const { type, gate } = this.shape;
    const { slots, gates, edges } = draft;
    const byNeighbour = new Map<number, number[]>();
    for (const t of members(this.channels, slots[from])) {
      const far = this.farEnd(t, slots[from]);
      byNeighbour.set(far, [...(byNeighbour.get(far) ?? []), t]);
    }

    for (const [far, parallel] of byNeighbour) {
      if (taken.has(parallel[0])) continue;
      const stack = this.stacks.find(from === OUTPUT ? far : slots[from]);
      const staysInside = far === slots[OUTPUT] || (this.isInner[far] === 1 && this.stackRail[stack] !== ELSEWHERE);
      const isNew = staysInside && !slots.includes(far);
      const first = edges.length;
      for (const t of parallel) {
        taken.add(t);
        const [to, control] = [staysInside ? indexIn(slots, far) : this.railOf(t), indexIn(gates, gate[t])];
        const twin = edges.slice(first).find((edge) => edge.gate === control && edge.type === type[t]);
        const network = staysInside ? this.stackRail[stack] : to;
        const ends = to === OUTPUT ? { from: to, to: from } : { from, to };
        if (twin) twin.fingers.push(t);
        else edges.push({ ...ends, type: type[t], gate: control, fingers: [t], network });
      }
      if (isNew) this.explore(draft, slots.length - 1, taken);
    }
  }
}

export function stagesOf(shape: Shape): Stage[] {
  return new StageFinder(shape).find();
}

/** A whole shape as the stage of one of its nodes, for logic that is not made of pull networks. */
export function wholeStage({ sizes, type, gate, source, drain }: Shape, output: number): Stage {
  const { slots, gates, edges }: Draft = { slots: [output, VDD_SLOT, GND_SLOT, output], gates: [], edges: [] };
  const vertexOf = (slot: number): number => (slot < FIRST_OWN_SLOT + sizes.length ? indexIn(slots, slot) : ELSEWHERE);
  for (let t = 0; t < type.length; t++) {
    const [one, other] = [vertexOf(source[t]), vertexOf(drain[t])];
    const [from, to] = one === OUTPUT || (one >= FIRST_INNER && other !== OUTPUT) ? [one, other] : [other, one];
    edges.push({ from, to, type: type[t], gate: indexIn(gates, gate[t]), fingers: [t], network: ELSEWHERE });
  }
  return { slots, gates, edges };
}
