// Carries the user's choices across a reload. The design may have changed meanwhile, so nets and traces go by name.
import { NONE } from "../../../lib/netlist/netlist.ts";
import type { Page } from "../model.ts";
import type { Camera } from "./camera.ts";
import type { State } from "./state.ts";

interface Memory extends Pick<State, "tab" | "hiddenLayers" | "moment" | "byValue"> {
  readonly title: string;
  readonly node?: string;
  readonly pinned: readonly string[];
  readonly trace?: string;
  readonly camera?: Camera;
}

const KEY = `moskit ${location.pathname}`;

/** A browser may deny a local file its storage, and the page then simply forgets. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}

export function remember({ title, names, traces }: Page, state: State, camera?: Camera): void {
  const memory: Memory = {
    ...state,
    title,
    node: names[state.node]?.[0],
    pinned: state.pinned.map((node) => names[node][0]),
    trace: traces[state.trace]?.title,
    camera,
  };
  withStorage((storage) => storage.setItem(KEY, JSON.stringify(memory)));
}

export function recall({
  title,
  names,
  traces,
  drawing,
}: Page): { state: Partial<State>; camera?: Camera } | undefined {
  const memory = withStorage((storage): Memory | null => JSON.parse(storage.getItem(KEY) ?? "null"));
  if (memory?.title !== title) return undefined;
  const nodeOf = (name = ""): number => names.findIndex((each) => each.includes(name));
  const trace = traces.findIndex((each) => each.title === memory.trace);
  const time =
    trace < 0
      ? {}
      : { trace, moment: Math.min(memory.moment, traces[trace].times.length - 1), byValue: memory.byValue };
  const state = {
    ...time,
    node: nodeOf(memory.node),
    pinned: memory.pinned.map(nodeOf).filter((node) => node !== NONE),
    hiddenLayers: memory.hiddenLayers,
    tab: drawing ? memory.tab : "schematic",
  };
  return { state, camera: memory.camera };
}
