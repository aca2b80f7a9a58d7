import type { Place } from "../../../lib/diagnostics/finding.ts";
import { NONE } from "../../../lib/netlist/netlist.ts";

/** All that the user has chosen. */
export interface State {
  /** The lit node, or NONE. */
  readonly node: number;
  /** The place of the chosen finding or transistor. */
  readonly mark?: Place;
  readonly tab: "layout" | "schematic";
  readonly hiddenLayers: readonly string[];
  readonly trace: number;
  readonly moment: number;
  /** Nets take the colours of their values, and not of their layers. */
  readonly byValue: boolean;
  /** Nodes whose waveforms the user has added. */
  readonly pinned: readonly number[];
}

export class Store {
  state: State = { node: NONE, tab: "layout", hiddenLayers: [], trace: 0, moment: 0, byValue: false, pinned: [] };
  private readonly listeners: { keys: readonly (keyof State)[]; listen: (state: State) => void }[] = [];

  set(changes: Partial<State>): void {
    const before = this.state;
    this.state = { ...before, ...changes };
    for (const { keys, listen } of this.listeners)
      if (keys.some((key) => before[key] !== this.state[key])) listen(this.state);
  }

  /** Calls `listen` now, and whenever one of these changes. */
  follow(keys: readonly (keyof State)[], listen: (state: State) => void): void {
    this.listeners.push({ keys, listen });
    listen(this.state);
  }
}

/** What a panel may ask of the rest of the page. */
export interface Navigator {
  /** Lights a net, and brings it into view. */
  showNet(node: number): void;
  showPlace(place: Place): void;
}
