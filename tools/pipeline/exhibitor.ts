import { drawingOf } from "../../formats/page/drawing.ts";
import type { Exhibit, Instant } from "../../formats/page/model.ts";
import { counterexampleTrace, MOST_TRACES, primaryNames, TraceRecorder } from "../../formats/page/traces.ts";
import type { Finding } from "../../lib/diagnostics/finding.ts";
import { groupFindings } from "../../lib/diagnostics/grouping.ts";
import { flatSize, withTop } from "../../lib/layout/hierarchy.ts";
import type { Netlist } from "../../lib/netlist/netlist.ts";
import type { ProofResult } from "../../lib/ste/result.ts";
import type { LayoutLibrary } from "../edge/layout-input.ts";
import type { Onlooker } from "../edge/onlooker.ts";
import type { Stage } from "./stage.ts";
import { assertionFinding, type Summary } from "./summaries.ts";

/** Of a flattened layout. Beyond it a browser runs short of memory. */
const MOST_SHAPES = 10_000_000;

type TimedFinding = Finding & { when?: Instant };

/** Watches one stage, and keeps what the page shows of it. */
export class Exhibitor implements Onlooker {
  readonly runs?: TraceRecorder;
  private drawing: Exhibit["drawing"];
  private readonly counterexamples: Exhibit["traces"][number][] = [];
  private readonly own: TimedFinding[] = [];
  private readonly timed = new Map<Finding, TimedFinding>();

  /** `top` is the cell that --top names. */
  constructor(
    private readonly stage: Stage,
    private readonly top?: string,
  ) {
    if (stage.name === "simulate") this.runs = new TraceRecorder();
  }

  async extract(library: LayoutLibrary): Promise<Netlist> {
    if (this.stage.name !== "extract") return library.extract();
    const { top } = this.top === undefined ? library.layout : withTop(library.layout, this.top);
    if (flatSize(top) > MOST_SHAPES) {
      const message = `the layout is not drawn, since it has more than ${MOST_SHAPES} shapes; --top chooses a part`;
      this.own.push({ rule: "view-limit", severity: "warning", message, nodes: [] });
      return library.extract();
    }
    const { netlist, layers } = await library.extractGeometry();
    const drawing = drawingOf(layers);
    this.drawing = drawing && { ...drawing, names: primaryNames(netlist) };
    return netlist;
  }

  proved(result: ProofResult): void {
    if (result.verdict === "proved") return;
    const { name, verdict, run, time } = result;
    let when: Instant | undefined;
    if (run && run.moments.length > 0 && this.counterexamples.length < MOST_TRACES) {
      const trace = counterexampleTrace(`${name}: ${verdict}`, run);
      when = { trace: this.counterexamples.push(trace) - 1, moment: Math.min(time ?? 0, trace.times.length - 1) };
    }
    this.own.push({ ...assertionFinding(result), kind: name, when });
  }

  /** Call it as the finding is reported, while the simulation stands where it was found. */
  heard(finding: Finding): void {
    const { runs } = this;
    if (!runs || !finding.position || finding.nodes.length === 0) return;
    const nodes = finding.nodes.flatMap((name) => runs.nodesNamed(name));
    this.timed.set(finding, { ...finding, nodes, when: runs.now() });
  }

  exhibit({ findings, groups }: Summary): Exhibit {
    const others = findings.filter(({ rule }) => rule !== "assertion").map((each) => this.timed.get(each) ?? each);
    return {
      drawing: this.drawing,
      traces: this.runs?.traces(this.stage.file ?? "") ?? this.counterexamples,
      groups: groups ?? groupFindings([...this.own, ...others]),
    };
  }
}
