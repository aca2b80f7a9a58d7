// The netlist as the kernel sees it, in numbers rather than addresses.
import { type Groups, packGroups } from "../../collections/groups.ts";
import { D_TYPE, isInput, N_TYPE, type Netlist } from "../../netlist/netlist.ts";
import { FIRST_OWN_SLOT, shapesOf } from "../../netlist/shapes.ts";
import * as L from "./layout.ts";
import { type Edge, type GraphPlan, type Plan, planShapes, type TablePlan } from "./plans.ts";

/** `slots` is where the subnetwork's nodes begin in the items of `shapesOf(netlist).slots`. */
type TableVisitor = (unit: number, plan: TablePlan, slots: number) => void;
type EdgeVisitor = (unit: number, edge: Edge, plan: GraphPlan, slots: number) => void;

export class Wiring {
  readonly tables: readonly TablePlan[];
  readonly slotNodes: Int32Array;
  readonly smallCount: number;
  readonly edgeCount: number;
  /** Nodes in order of place: those of small subnetworks, then from `firstRecord` on, those with a record. */
  readonly nodeAt: Int32Array;
  readonly placeOf: Int32Array;
  readonly firstRecord: number;
  /** By place. */
  readonly readers: Groups;
  /** By record. */
  readonly arcCounts: Int32Array;
  private readonly plans: readonly Plan[];

  constructor(
    readonly netlist: Netlist,
    tableBudget: number,
  ) {
    const { count } = netlist.nodes;
    const slotNodes = (this.slotNodes = shapesOf(netlist).slots.items);
    ({ plans: this.plans, tables: this.tables } = planShapes(netlist, tableBudget));

    const nodeAt = (this.nodeAt = new Int32Array(count));
    let places = 0;
    const placeOwnNodes = ({ shape }: Plan, slots: number): void => {
      for (let own = 0; own < shape.sizes.length; own++) nodeAt[places++] = slotNodes[slots + FIRST_OWN_SLOT + own];
    };
    this.smallCount = this.forEachSmall((_, plan, slots) => placeOwnNodes(plan, slots));
    const firstRecord = (this.firstRecord = places);
    this.forEachLarge(placeOwnNodes);
    for (let node = 0; node < count; node++) if (isInput(netlist, node)) nodeAt[places++] = node;
    const placeOf = (this.placeOf = new Int32Array(count));
    for (let place = 0; place < count; place++) placeOf[nodeAt[place]] = place;

    const arcCounts = (this.arcCounts = new Int32Array(count - firstRecord));
    this.edgeCount = this.forEachEdge((_unit, { source, drain }, _plan, slots) => {
      arcCounts[placeOf[slotNodes[slots + source]] - firstRecord]++;
      arcCounts[placeOf[slotNodes[slots + drain]] - firstRecord]++;
    });

    const reader = (unit: number, weight: number): number =>
      (unit << L.READER_UNIT_SHIFT) | (weight << L.TRANSITION_BITS);
    this.readers = packGroups(count, (add) => {
      this.forEachSmall((unit, { shape, digits }, slots) => {
        for (let digit = shape.sizes.length; digit < digits.length; digit++)
          add(placeOf[slotNodes[slots + digits[digit]]], reader(unit, digit));
      });
      this.forEachEdge((unit, { transistors }, { shape: { type, gate } }, slots) => {
        for (const transistor of transistors) {
          if (type[transistor] === D_TYPE) continue;
          const weight = type[transistor] === N_TYPE ? L.N_GATE_WEIGHT : L.P_GATE_WEIGHT;
          add(placeOf[slotNodes[slots + gate[transistor]]], reader(unit, weight));
        }
      });
    });
  }

  /** Gives their number. */
  forEachSmall(visit: TableVisitor): number {
    const { shapeOf, slots } = shapesOf(this.netlist);
    let unit = 0;
    for (let subnetwork = 0; subnetwork < shapeOf.length; subnetwork++) {
      const plan = this.plans[shapeOf[subnetwork]];
      if (plan.kind === "table") visit(unit++, plan, slots.start[subnetwork]);
    }
    return unit;
  }

  /** Gives their number. */
  forEachEdge(visit: EdgeVisitor): number {
    let unit = this.smallCount;
    this.forEachLarge((plan, slots) => {
      for (const edge of plan.edges) visit(unit++, edge, plan, slots);
    });
    return unit - this.smallCount;
  }

  private forEachLarge(visit: (plan: GraphPlan, slots: number) => void): void {
    const { shapeOf, slots } = shapesOf(this.netlist);
    for (let subnetwork = 0; subnetwork < shapeOf.length; subnetwork++) {
      const plan = this.plans[shapeOf[subnetwork]];
      if (plan.kind === "graph") visit(plan, slots.start[subnetwork]);
    }
  }
}
