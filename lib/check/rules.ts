// The one table of rules. The checks take their severities from it, `--explain` and docs/check-rules.md their text,
// and the tests run each example. An error is a definite fault; what is merely possible is a warning.
import type { Severity } from "../diagnostics/finding.ts";

/** NTK statements, to follow those for Vdd and Gnd. */
export interface Example {
  readonly shared: string;
  /** With `shared`, a circuit that breaks the rule. */
  readonly faulty: string;
  /** With `shared`, its twin, which has no finding at all. */
  readonly clean: string;
}

export interface Rule {
  readonly severity: Severity;
  readonly summary: string;
  readonly explanation: string;
  readonly example?: Example;
}

const PORTS = "i a ; s 1 y ; /port 1 ;";
const INVERTER = `${PORTS} p 1 a Vdd y ; n 1 a y Gnd ;`;
/** An inverter from x to y. */
const LAST_STAGE = `${PORTS} s 1 x ; p 1 x Vdd y ; n 1 x y Gnd ;`;
const FIRST_STAGE = "p 1 a Vdd x ; n 1 a x Gnd ;";
const NAND_PULL_DOWN = `${PORTS} i b ; s 1 m ; n 1 a y m ; n 1 b m Gnd ;`;

export const RULES = {
  "across-supplies": {
    severity: "error",
    summary: "A transistor, or a stack that feeds nothing, joins Vdd to Gnd.",
    explanation:
      "It shorts the supplies whenever it turns on. Usually a gate's output touches a supply. A clamp whose gate is " +
      "tied off is not reported.",
    example: { shared: INVERTER, faulty: "n 1 y Vdd Gnd ;", clean: "n 1 Gnd Vdd Gnd ;" },
  },
  "floating-gate": {
    severity: "error",
    summary: "A node gates transistors, and nothing drives it.",
    explanation:
      "No channel leads from it to a supply, an input or a port. Look for a missing contact or a cut wire; if it is " +
      "an input, label it, or name it in moskit assign --input. Cells named dummy are not reported.",
    example: { shared: LAST_STAGE, faulty: "", clean: FIRST_STAGE },
  },
  "stuck-node": {
    severity: "error",
    summary: "A node that gates transistors can never be 0, or never be 1.",
    explanation:
      "Its channels lead to one supply only, so a pull-up or a pull-down is missing. A tie cell is not reported.",
    example: { shared: LAST_STAGE, faulty: "n 1 a x Gnd ;", clean: FIRST_STAGE },
  },
  "wrong-bulk": {
    severity: "error",
    summary: "An n-type transistor has its bulk on Vdd, or a p-type on Gnd.",
    explanation: "Its junctions are forward biased. A tap is on the wrong supply, or SPICE terminals are out of order.",
    example: {
      shared: `${PORTS} n 1 a y Gnd ;`,
      faulty: "p 1 a Vdd y ; /bulk Gnd ;",
      clean: "p 1 a Vdd y ; /bulk Vdd ;",
    },
  },
  "gate-can-short": {
    severity: "warning",
    summary: "A gate's pull-up and pull-down can conduct together.",
    explanation:
      "The message gives the values that show it. The nearest gates before it are taken into account, so " +
      "complementary and decoded selects are understood; what lies behind a latch or an input is taken as free. " +
      "Keepers and cross-coupled loads are meant to be overpowered, and two clocks are taken not to overlap.",
    example: {
      shared: `${PORTS} i b ; s 1 m ; n 1 a y Gnd ; n 1 b y Gnd ; p 1 a m y ;`,
      faulty: "p 1 a Vdd m ;",
      clean: "p 1 b Vdd m ;",
    },
  },
  "gate-can-float": {
    severity: "warning",
    summary: "A gate's pull-up and pull-down can be off together.",
    explanation:
      "The message gives the values that show it. A tristate driver, whose networks each have an input of their " +
      "own, is not reported; nor is a gate with a keeper, or a dynamic gate. A clock is known by its name (clk, " +
      "phi, pre and the like) or by precharging four gates or more.",
    example: { shared: `${NAND_PULL_DOWN} p 1 a Vdd y ;`, faulty: "", clean: "p 1 b Vdd y ;" },
  },
  ratio: {
    severity: "warning",
    summary: "A pull-down may be too weak for its load.",
    explanation:
      "The load's L/W should be 4 times that of the pull-down path of highest resistance, and 8 times where an " +
      "input comes through a pass transistor. A ratio under three quarters of that is reported. A p-type load " +
      "counts as 2.5 times its L/W. Without widths and lengths, strengths are compared. A pull-up against a load " +
      "to Gnd is judged likewise.",
    example: {
      shared: `${PORTS} n 2 a y Gnd ; /w 2 /l 2 ;`,
      faulty: "d 1 y Vdd y ; /w 2 /l 4 ;",
      clean: "d 1 y Vdd y ; /w 2 /l 8 ;",
    },
  },
  "threshold-drops": {
    severity: "warning",
    summary: "A level that has lost a threshold gates a pass transistor, and so loses another.",
    explanation:
      "The node behind the second transistor may never be read as 1 (or, with p-type transistors, as 0). " +
      "A node with a bootstrap capacitor is not reported, nor is a design that has only enhancement loads.",
    example: {
      shared: `${PORTS} i b ; i c ; s 1 x ; s 1 z ; n 2 b a x ; d 1 y Vdd y ; n 2 z y Gnd ; n 2 x c z ;`,
      faulty: "",
      clean: "d 1 x Vdd x ;",
    },
  },
  "degraded-level": {
    severity: "warning",
    summary: "A CMOS gate's input gets 1 only through n-type transistors, or 0 only through p-type.",
    explanation:
      "The transistor that should be off leaks, and at a low supply the gate fails. Use a transmission gate or a " +
      "level restorer. The differential pair of a sense amplifier is not reported.",
    example: { shared: `${LAST_STAGE} i b ; n 2 b a x ;`, faulty: "", clean: "p 1 y Vdd x ;" },
  },
  "charge-sharing": {
    severity: "warning",
    summary: "A dynamic node can lose a third of its charge to nodes that nothing drives.",
    explanation:
      "It applies to a precharged gate without a keeper, where capacitances are the netlist's or else estimated " +
      "from widths; and, given the netlist's own capacitances, to two storage nodes of like size that a pass " +
      "transistor joins.",
    example: {
      shared:
        `${PORTS} i b ; i clk ; s 1 x ; /c 0.01 ; s 1 m ; /c 0.01 ; s 1 f ; /c 0.01 ;\n` +
        "p 2 clk Vdd x ; n 2 a x m ; n 2 b m f ; n 2 clk f Gnd ; p 1 x Vdd y ; n 1 x y Gnd ;",
      faulty: "",
      clean: "p 1 y Vdd x ;",
    },
  },
  "one-way-node": {
    severity: "warning",
    summary: "The circuit can pull a node only one way.",
    explanation:
      "It is joined to a port, which is right for an open-drain output and wrong for any other; or the transistors " +
      "that would pull it the other way are tied off; or it is half an inverter before a transmission gate.",
    example: { shared: `${PORTS} n 1 a y Gnd ;`, faulty: "", clean: "p 1 a Vdd y ;" },
  },
  "undriven-node": {
    severity: "warning",
    summary: "Nothing drives a node, but it may not matter.",
    explanation: "It gates only capacitors, loads or test structures, or all that would drive it is tied off.",
    example: { shared: INVERTER, faulty: "s 1 x ; n 1 x Gnd Gnd ;", clean: "n 1 Vdd Gnd Gnd ;" },
  },
  "unused-node": {
    severity: "warning",
    summary: "No path leads from a node to a gate, a block or a port.",
    explanation:
      "Its transistors do nothing: a cell's output is left open, or a wire is cut. Cells whose inputs are all tied, " +
      "latches that feed only themselves, several idle inverters on one signal, and cells named dummy, spare, " +
      "replica, fill or decap are not reported.",
    example: { shared: `${INVERTER} s 1 x ;`, faulty: FIRST_STAGE, clean: `/port 1 ; ${FIRST_STAGE}` },
  },
  "dangling-transistor": {
    severity: "warning",
    summary: "One end of a transistor's channel leads nowhere.",
    explanation: "Usually the contact to its source or drain is missing.",
    example: { shared: INVERTER, faulty: "s 1 m ; n 1 a y m ;", clean: "n 1 a y Gnd ;" },
  },
  "unpowered-stack": {
    severity: "warning",
    summary: "The pull-up or pull-down of a CMOS gate ends in another's, and not on its supply.",
    explanation:
      "Usually the supply contact that two gates share is missing. A gate that is powered by a port or by a static " +
      "gate's output is not reported.",
    example: {
      shared: `${PORTS} s 1 x ; s 1 m ; n 1 a x Gnd ; n 1 x y Gnd ; p 1 a m x ; p 1 x m y ;`,
      faulty: "",
      clean: "i sleep ; p 1 sleep Vdd m ;",
    },
  },
  "unconnected-port": {
    severity: "warning",
    summary: "A port touches no transistor.",
    explanation: "The design does not use it, or its wire is cut.",
    example: { shared: `${INVERTER} i b ;`, faulty: "", clean: "s 1 z ; /port 1 ; p 1 b Vdd z ; n 1 b z Gnd ;" },
  },
  "shorted-channel": {
    severity: "warning",
    summary: "A transistor has its source and drain on one signal.",
    explanation: "It switches nothing. Unless it is meant as a capacitor, two wires touch.",
    example: { shared: INVERTER, faulty: "n 1 a y y ;", clean: "n 1 Vdd Gnd Gnd ;" },
  },
  "gate-on-channel": {
    severity: "warning",
    summary: "An enhancement transistor has its gate on its own source or drain.",
    explanation:
      "It acts as a diode, which the switch-level model does not describe. Tie cells and a port's clamp diodes are " +
      "not reported.",
    example: { shared: INVERTER, faulty: "n 1 y y Gnd ;", clean: "n 1 y y Vdd ;" },
  },
  "unusual-transistor": {
    severity: "warning",
    summary: "A transistor's type does not suit its use or the technology.",
    explanation:
      "In CMOS: a p-type pull-down or an n-type pull-up, unless it is feedback or half of a transmission gate, " +
      "and any depletion transistor. In nMOS: a depletion transistor that is no pull-up, and any p-type.",
    example: { shared: INVERTER, faulty: "p 1 a y Gnd ;", clean: "n 1 a y Gnd ;" },
  },
  "floating-well": {
    severity: "warning",
    summary: "A well or the substrate is tied to nothing.",
    explanation: "It has no tap, or the tap is not wired to a supply. A cell on its own may rely on its neighbours'.",
    example: {
      shared: `${PORTS} n 1 a y Gnd ;`,
      faulty: "s 1 well ; p 1 a Vdd y ; /bulk well ;",
      clean: "p 1 a Vdd y ; /bulk Vdd ;",
    },
  },
  "no-supply": {
    severity: "warning",
    summary: "No node is known to be Vdd, or none to be Gnd.",
    explanation: "Only single transistors are checked. Label the supplies, or name them with --vdd and --gnd.",
  },
  "likely-supply": {
    severity: "warning",
    summary: "A port is named like a supply and feeds transistors, but is taken as a signal.",
    explanation: "Name it with --vdd or --gnd. Until then, other findings about what it feeds may be false.",
    example: {
      shared: `${PORTS} n 1 a y Gnd ;`,
      faulty: "i vdd_core ; p 1 a vdd_core y ;",
      clean: "p 1 a Vdd y ;",
    },
  },
  "stale-waiver": {
    severity: "warning",
    summary: "A waiver matches no finding.",
    explanation: "The fault was mended, or a name has changed. Left in place, the waiver could hide a new fault.",
  },
  "gate-on-supply": {
    severity: "note",
    summary: "A transistor has its gate on a supply.",
    explanation: "It is always on or always off. Loads, tie cells, clamps and decoupling capacitors are not reported.",
    example: { shared: `${INVERTER} i b ;`, faulty: "n 1 Gnd b y ;", clean: "n 1 b a y ;" },
  },
  capacitor: {
    severity: "note",
    summary: "A transistor has its source and drain on one supply, and a signal on its gate.",
    explanation: "It only adds capacitance to the signal.",
    example: { shared: INVERTER, faulty: "n 1 y Gnd Gnd ;", clean: "n 1 Vdd Gnd Gnd ;" },
  },
  "constant-node": {
    severity: "note",
    summary: "A node that gates transistors, or is a port, is tied to 0 or 1.",
    explanation: "It is a tie cell's output, or that of a gate whose inputs are tied.",
    example: { shared: LAST_STAGE, faulty: "n 1 Vdd x Gnd ;", clean: FIRST_STAGE },
  },
  "isolated-node": {
    severity: "note",
    summary: "A named node that is no port touches no transistor.",
    explanation: "It is a label on a wire that goes nowhere, or a declaration that is not needed.",
    example: { shared: INVERTER, faulty: "s 1 x ;", clean: "" },
  },
  "assumed-port": {
    severity: "note",
    summary: "The netlist declares no ports, so nodes that look like ports were taken as such.",
    explanation:
      "A layout may have no labels, and the manual's NTK has no outputs. Read the list: an input that you do not " +
      "know is a floating gate. Once any input is declared, as by moskit assign --input, none is assumed.",
    example: {
      shared: "i a ; s 1 y ;",
      faulty: "p 1 a Vdd y ; n 1 a y Gnd ;",
      clean: "/port 1 ; p 1 a Vdd y ; n 1 a y Gnd ;",
    },
  },
} as const satisfies Record<string, Rule>;

export type RuleName = keyof typeof RULES;

/** What earlier stages find. It travels in the netlist, and is reported and waived like the rest. */
export const INHERITED_RULES: Readonly<Record<string, { from: "extract" | "assign"; summary: string }>> = {
  "supply-short": { from: "extract", summary: "Vdd and Gnd are one net." },
  "open-net": { from: "extract", summary: "One name is on nets that are not connected." },
  "label-on-nothing": { from: "extract", summary: "A label lies on no conductor." },
  "channel-terminals": { from: "extract", summary: "A channel does not have one source and one drain." },
  "unknown-layer": { from: "extract", summary: "The technology does not know a layer, so it is left out." },
  "several-tops": { from: "extract", summary: "The file has several top cells, and one was chosen." },
  "no-transistors": { from: "extract", summary: "The layout has no transistor in this technology." },
  "supplies-joined": { from: "extract", summary: "Several supplies were taken as one." },
  "close-fight": { from: "assign", summary: "Two paths fight, and neither is clearly the stronger." },
  "tie-cell": { from: "assign", summary: "The gate of a transistor that turns itself on was put on a supply." },
};

export const RULE_SUMMARIES: ReadonlyMap<string, string> = new Map(
  [...Object.entries(RULES), ...Object.entries(INHERITED_RULES)].map(([name, { summary }]) => [name, summary]),
);
