import type { Page, PageFinding, PageGroup } from "../model.ts";
import { appendPaged, html } from "./dom.ts";

/** By exit status. */
const VERDICTS = [
  { sign: "✓", style: "passed" },
  { sign: "✕", style: "error" },
  { sign: "!", style: "error" },
];

/** Each stage's verdict, with its findings beneath. */
export function findingsPanel(stages: Page["stages"], show: (finding: PageFinding) => void): HTMLElement {
  let chosen: HTMLElement | undefined;
  const rowOf = (finding: PageFinding): HTMLElement => {
    const click = (): void => {
      chosen?.removeAttribute("aria-current");
      (chosen = row).setAttribute("aria-current", "true");
      show(finding);
    };
    const source = finding.source && html("small", {}, finding.source);
    const row = html("button", { class: "finding", click }, html("span", {}, finding.message), source);
    return row;
  };
  const groupOf = ({ rule, severity, count, findings }: PageGroup): HTMLElement => {
    const total = findings.length < count ? `the first ${findings.length} of ${count}` : count > 1 && String(count);
    const heading = html("h4", {}, html("span", {}, `${severity} · ${rule}`), html("small", {}, total));
    const group = html("div", { class: `group ${severity}` }, heading);
    appendPaged(group, findings, rowOf, 1);
    return group;
  };
  const sections = stages.map(({ name, file, status, summary, groups }) => {
    const { sign, style } = VERDICTS[status];
    const heading = [
      html("b", { class: style }, sign),
      html("span", {}, name),
      html("small", {}, file ? `${file}: ${summary}` : summary),
    ];
    const section = html("div", { class: "stage" }, html("h3", {}, ...heading));
    appendPaged(section, groups, groupOf);
    return section;
  });
  return html("section", { class: "findings", "aria-label": "Findings" }, html("h2", {}, "Findings"), ...sections);
}
