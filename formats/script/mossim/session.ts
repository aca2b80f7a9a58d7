import type { FilePosition, Finding } from "../../../lib/diagnostics/finding.ts";
import { counted, listed } from "../../../lib/diagnostics/wording.ts";
import type { Netlist } from "../../../lib/netlist/netlist.ts";
import { initialSettings } from "../../../lib/sim/settings.ts";
import { findingText } from "../../findings/text.ts";
import type { Source } from "../../source.ts";
import { refuseWord, type Word } from "../lines.ts";
import { withExtension } from "./arguments.ts";
import { BlockLoader } from "./block-loader.ts";
import { Design } from "./design.ts";
import type { SimulatorHost } from "./host.ts";
import { Transcript } from "./transcript.ts";

const DEEPEST_NESTING = 50;
/** Below one script that another runs. Files that each run the next one twice would never end. */
const MOST_NESTED_RUNS = 100_000;
const BREATH_MILLISECONDS = 50;

/** Abandons every script and driver under way. */
export class Stop extends Error {
  constructor(readonly reason: "quit" | "interrupt" | "error-limit") {
    super(reason);
  }
}

/** The state that a simulator's commands share, in either language. */
export class Session {
  readonly settings = initialSettings();
  readonly transcript: Transcript;
  design?: Design;
  /** Totals, so that a driver can tell what one command did. */
  errorCount = 0;
  breakCount = 0;
  /** For `statistics`: the steps of this cycle so far, and the CPU time at its start. */
  cycleSteps = 0;
  cycleStart = 0;
  /** Ctrl-C, while a command from the prompt runs. */
  interrupt?: AbortSignal;
  private errorsForgiven = 0;
  private nesting = 0;
  private nestedRuns = 0;
  private nextBreath = 0;

  constructor(readonly host: SimulatorHost) {
    this.transcript = new Transcript(host, this.settings.limits);
  }

  /** The design, which is the host's default network if none has been read. */
  async requireDesign(command: Word): Promise<Design> {
    if (this.design) return this.design;
    const fallback = await this.host.defaultNetwork();
    if (!fallback) throw refuseWord(command, `${command.text} needs a network: read one first`);
    return this.open(fallback.netlist, fallback.file);
  }

  /** If a block cannot be made, the old design stays. */
  async open(netlist: Netlist, file: string): Promise<Design> {
    const loader = new BlockLoader(this.host);
    const blocks = [];
    for (const declaration of netlist.blocks) blocks.push(await loader.instantiate(declaration, { file }));
    this.warnOfUncheckedVerifies();
    const design = new Design(netlist, this.settings, this.host.observers);
    for (const block of blocks) {
      design.network.addBlock(block);
      design.blockFiles.set(block, file);
    }
    return (this.design = design);
  }

  /** Tries the name with its default extension, and then as it stands (manual, 5.3). */
  findFile(word: Word, extension: string): Source {
    const paths = [...new Set([withExtension(word.text, extension), word.text])];
    for (const path of paths) {
      const source = this.host.find(path, word.position.file);
      if (source) return source;
    }
    throw refuseWord(word, `there is no file ${paths.join(" or ")}`);
  }

  report(finding: Finding): void {
    this.host.report(finding);
    this.transcript.copyOnly(findingText(finding).trimEnd());
  }

  note(rule: string, message: string, position: FilePosition): void {
    this.report({ rule, severity: "note", message, nodes: [], position });
  }

  /** The design is at fault. The run goes on, up to the error limit. */
  fault(finding: Omit<Finding, "severity">): void {
    this.report({ ...finding, severity: "error" });
    const count = ++this.errorCount - this.errorsForgiven;
    if (count < this.settings.limits.error) return;
    this.errorsForgiven = this.errorCount;
    const message = `stopped after ${counted(count, "error")}; "limit error:N" allows more`;
    this.note("error-limit", message, finding.position as FilePosition);
    throw new Stop("error-limit");
  }

  reportOscillation({ simulation, netlist }: Design, advice: string, position: FilePosition): void {
    const nodes = (simulation.oscillating ?? []).map((node) => netlist.names.of(node));
    const within = `within ${counted(this.settings.limits.step, "step")}`;
    const message = `at ${simulation.time(false)}, the network does not settle ${within}; still changing: ${listed(nodes, 12)}${advice}`;
    this.fault({ rule: "oscillation", message, nodes, position });
  }

  /** Runs a file or a driver from within another. */
  async nested(word: Word, work: () => Promise<void>): Promise<void> {
    if (this.nesting === DEEPEST_NESTING) {
      throw refuseWord(
        word,
        `files and drivers nest more than ${DEEPEST_NESTING} deep; does ${word.text} call itself?`,
      );
    }
    this.nestedRuns = this.nesting > 1 ? this.nestedRuns + 1 : 0;
    if (this.nestedRuns > MOST_NESTED_RUNS)
      throw refuseWord(word, `files and drivers run each other more than ${MOST_NESTED_RUNS} times`);
    this.nesting++;
    try {
      await work();
    } finally {
      this.nesting--;
    }
  }

  /** True if long work should now `breathe`. */
  get needsBreath(): boolean {
    return this.interrupt !== undefined && performance.now() >= this.nextBreath;
  }

  /** Lets the event loop turn, so that Ctrl-C is heard. */
  async breathe(): Promise<void> {
    await new Promise((resolve) => setImmediate(resolve));
    this.nextBreath = performance.now() + BREATH_MILLISECONDS;
    if (this.interrupt?.aborted) throw new Stop("interrupt");
  }

  close(): void {
    this.warnOfUncheckedVerifies();
    this.transcript.copyTo(undefined);
  }

  private warnOfUncheckedVerifies(): void {
    for (const { phase, setting } of this.design?.futureVerifies.splice(0) ?? []) {
      const { signal, word } = setting;
      const message = `${signal.name} was not verified, since phase ${phase} never came`;
      this.report({
        rule: "unchecked-verify",
        severity: "warning",
        message,
        nodes: [signal.name],
        position: word.position,
      });
    }
  }
}
