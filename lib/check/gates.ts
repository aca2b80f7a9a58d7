import { Bdd, FALSE, not, TRUE } from "../bdd/bdd.ts";
import { members } from "../collections/groups.ts";
import { NONE } from "../netlist/netlist.ts";
import { GND_SLOT, shapesOf, VDD_SLOT } from "../netlist/shapes.ts";
import { pathsFromOutput, switchOf } from "./conduction.ts";
import { DOWN, ELSEWHERE, OUTPUT, type Stage, stagesOf, UP, wholeStage } from "./stages.ts";
import { DRIVEN, type Survey } from "./survey.ts";

/** What is known of a stage whatever drives it, and so is worked out once a shape. */
export interface GateKind extends Driver {
  /** By input, the sum of UP and DOWN for the networks that it gates. */
  readonly networks: readonly number[];
  /** Exactly one of its networks conducts, whatever its inputs. */
  readonly complementary: boolean;
  /** If it is an inverter, the index of its input among `gates`; else NONE. */
  readonly inverts: number;
}

/** A stage with more inputs than this is not put to a BDD, which might not stay small. */
export const MAX_GATE_INPUTS = 40;
/** A larger subnetwork is a bus or a register, and says little about its nodes. */
const MAX_PASS_LOGIC = 24;

/** What computes a node. Equal numbers stand for equal stages. */
export type Driver = Stage & { readonly id: number };

function kindOf(bdd: Bdd, stage: Stage, id: number): GateKind {
  const networks = stage.gates.map(() => 0);
  for (const { gate, network } of stage.edges) if (network !== ELSEWHERE) networks[gate] |= network;
  if (stage.gates.length > MAX_GATE_INPUTS) return { ...stage, id, networks, complementary: false, inverts: NONE };
  const inputs = stage.gates.map((slot, index) => {
    return slot === VDD_SLOT ? TRUE : slot === GND_SLOT ? FALSE : bdd.variable(index);
  });
  const joined = pathsFromOutput(bdd, stage, (edge) => switchOf(edge, inputs));
  const complementary = joined[UP] === not(joined[DOWN]);
  const isLoaded = joined[UP] === TRUE && joined[ELSEWHERE] === FALSE;
  return {
    ...stage,
    id,
    networks,
    complementary,
    inverts: complementary || isLoaded ? inputs.indexOf(joined[DOWN]) : NONE,
  };
}

/** The logic gates of a netlist. A gate is known by its output node. */
export class Gates {
  private readonly kinds: GateKind[] = [];
  /** By node, an index into `kinds`, or NONE. */
  private readonly kindIndex: Int32Array;
  private readonly slots;
  /** By shape and slot. */
  private readonly passLogic = new Map<string, Driver>();

  constructor(readonly survey: Survey) {
    const { shapes, shapeOf, slots } = shapesOf(survey.netlist);
    const bdd = new Bdd();
    const byShape = shapes.map((shape) =>
      stagesOf(shape).map((stage) => {
        const kind = kindOf(bdd, stage, this.kinds.length);
        this.kinds.push(kind);
        return kind;
      }),
    );
    this.slots = slots;
    this.kindIndex = new Int32Array(survey.netlist.nodes.count).fill(NONE);
    shapeOf.forEach((shape, subnetwork) => {
      for (const kind of byShape[shape])
        this.kindIndex[slots.items[slots.start[subnetwork] + kind.slots[OUTPUT]]] = kind.id;
    });
  }

  kindAt(output: number): GateKind | undefined {
    return this.kindIndex[output] === NONE ? undefined : this.kinds[this.kindIndex[output]];
  }

  /**
   * A node's gate; or if it has none, its whole subnetwork, as for the two gates of a tristate driver that share a
   * stack.
   */
  driverOf(node: number): Driver | undefined {
    const kind = this.kindAt(node);
    if (kind) return kind.gates.length > MAX_GATE_INPUTS ? undefined : kind;
    const { netlist, partition, touches } = this.survey;
    const subnetwork = partition.subnetworkOf[node];
    if (subnetwork === NONE || touches[subnetwork] & DRIVEN) return undefined;
    const { shapes, shapeOf } = shapesOf(netlist);
    const shape = shapes[shapeOf[subnetwork]];
    if (shape.type.length > MAX_PASS_LOGIC) return undefined;
    const slot = members(this.slots, subnetwork).indexOf(node);
    const key = `${shapeOf[subnetwork]} ${slot}`;
    if (!this.passLogic.has(key)) {
      this.passLogic.set(key, { ...wholeStage(shape, slot), id: this.kinds.length + this.passLogic.size });
    }
    return this.passLogic.get(key);
  }

  /** The node in a slot of the gate's subnetwork. */
  nodeIn(output: number, slot: number): number {
    return this.slots.items[this.slots.start[this.survey.partition.subnetworkOf[output]] + slot];
  }

  /** The transistor that is a finger of one of the gate's edges. */
  transistorIn(output: number, finger: number): number {
    const { transistors, subnetworkOf } = this.survey.partition;
    return transistors.items[transistors.start[subnetworkOf[output]] + finger];
  }

  /** Whether a node is the output of a gate with an input in this subnetwork. */
  readsFrom(output: number, subnetwork: number): boolean {
    const { subnetworkOf } = this.survey.partition;
    return this.kindAt(output)?.gates.some((slot) => subnetworkOf[this.nodeIn(output, slot)] === subnetwork) ?? false;
  }

  /** The nodes on the gates of a stage's transistors. */
  inputsOf(output: number, { gates }: Stage): number[] {
    return gates.map((slot) => this.nodeIn(output, slot));
  }
}
