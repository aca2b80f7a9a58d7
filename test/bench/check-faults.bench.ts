// The share of seeded layout faults that `check` finds, of those that change the netlist.
import { readFileSync } from "node:fs";
import { isPort, isSupply } from "../../lib/netlist/netlist.ts";
import { checkDesign } from "../../tools/edge/checking.ts";
import { Io } from "../../tools/edge/io.ts";
import { readNetlist } from "../../tools/edge/netlist-io.ts";
import { FAULT_KINDS, faultSeeder } from "../support/layout-faults.ts";
import { corpus, isPresent, row, skipped } from "./measure.ts";

const FAULTS_PER_KIND = 100;
const TARGET = 0.9;
/** Its multiples, less their whole parts, spread evenly over [0, 1) however many are taken. */
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/**
 * For each net, the terminals on it, with transistors known by their places; and its name if it is a supply or a port.
 */
function signature(netlist) {
  const { gate, source, drain, bulk, x, y, count } = netlist.transistors;
  const nets = Array.from({ length: netlist.nodes.count }, (_, node) =>
    isSupply(netlist, node) || isPort(netlist, node) ? [netlist.names.of(node)] : [],
  );
  for (const [role, nodes] of [
    ["gate", gate],
    ["channel", source],
    ["channel", drain],
    ["bulk", bulk],
  ]) {
    for (let t = 0; t < count; t++) nets[nodes[t]]?.push(`${role} ${x[t].toFixed(2)} ${y[t].toFixed(2)}`);
  }
  return nets
    .flatMap((net) => (net.length > 0 ? net.sort().join() : []))
    .sort()
    .join("\n");
}

const extracted = (cif) => readNetlist({ name: "simpleuart.cif", bytes: Buffer.from(cif) }, {}, new Io());

/** How many errors and warnings each rule gives. */
function complaints(netlist) {
  const counts = new Map();
  for (const { rule, severity } of checkDesign(netlist, {}, new Io()).groups.flat()) {
    if (severity !== "note") counts.set(`${severity} ${rule}`, (counts.get(`${severity} ${rule}`) ?? 0) + 1);
  }
  return counts;
}

function shareRow(name, { seeded, changed, found, errors }, target) {
  const share = `${found} of ${changed} (${((100 * found) / changed).toFixed(1)} %)`;
  row(`check finds: ${name}`, { ours: `${share}, ${errors} as errors; ${seeded} seeded`, ...target });
}

export default async function () {
  if (!isPresent("corpus")) return skipped("check finds seeded faults", "the corpus");
  const cif = readFileSync(corpus("layouts/osu035-routed/simpleuart.cif"), "utf8");
  const sound = await extracted(cif);
  const [soundSignature, known] = [signature(sound), complaints(sound)];
  const total = { seeded: 0, changed: 0, found: 0, errors: 0 };
  for (const [name, kind] of Object.entries(FAULT_KINDS)) {
    const seed = faultSeeder(cif, kind);
    const tally = { seeded: FAULTS_PER_KIND, changed: 0, found: 0, errors: 0 };
    for (let fault = 1; fault <= FAULTS_PER_KIND; fault++) {
      const netlist = await extracted(seed((fault * GOLDEN_RATIO) % 1));
      if (signature(netlist) === soundSignature) continue;
      const news = [...complaints(netlist)].filter(([key, count]) => count > (known.get(key) ?? 0));
      tally.changed++;
      if (news.length > 0) tally.found++;
      if (news.some(([key]) => key.startsWith("error"))) tally.errors++;
    }
    shareRow(name, tally);
    for (const key of Object.keys(total)) total[key] += tally[key];
  }
  shareRow("all faults in simpleuart", total, { target: "90 %", met: total.found >= TARGET * total.changed });
}
