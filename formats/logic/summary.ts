import type { AnalysisSummary } from "../../lib/analysis/summary.ts";
import { counted } from "../../lib/diagnostics/wording.ts";

export function summaryText(summary: AnalysisSummary): string {
  const { largest } = summary;
  const gates = Object.entries(summary.gates).filter(([, count]) => count > 0);
  const rows = [
    ["transistors", `${summary.transistors}`],
    ["storage nodes", `${summary.storageNodes} (${summary.essentialNodes} essential)`],
    ["subnetworks", `${summary.subnetworks} (${counted(summary.shapes, "shape")})`],
    ["operations", `${summary.operations} (${summary.operationsPerTransistor.toFixed(2)} per transistor)`],
    ["gates", gates.map(([kind, count]) => `${count} ${kind}`).join(", ") || "none"],
  ];
  if (largest) {
    const { nodes, transistors, operations, node } = largest;
    const sizes = [counted(nodes, "node"), counted(transistors, "transistor"), counted(operations, "operation")];
    rows.push(["largest", `${sizes.join(", ")}, at ${node}`]);
  }
  const width = Math.max(...rows.map(([label]) => label.length));
  return rows.map(([label, text]) => `${label.padEnd(width)}  ${text}\n`).join("");
}
