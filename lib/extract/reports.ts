import type { Finding } from "../diagnostics/finding.ts";

/** Gathers findings. One fault in a cell recurs in each instance, so it is reported at the first, with a count. */
export class Reports {
  private readonly byKey = new Map<unknown, { finding: Finding; count: number }>();

  add(finding: Finding): void {
    this.addOnce(finding, () => finding);
  }

  /** `describe` is called for the first finding with each key. */
  addOnce(key: unknown, describe: () => Finding): void {
    const known = this.byKey.get(key);
    if (known) known.count++;
    else this.byKey.set(key, { finding: describe(), count: 1 });
  }

  /** Errors first. */
  findings(): Finding[] {
    const all = [...this.byKey.values()].map(({ finding, count }) =>
      count === 1 ? finding : { ...finding, message: `${finding.message} (and ${count - 1} more like it)` },
    );
    return all.sort((a, b) => Number(b.severity === "error") - Number(a.severity === "error"));
  }
}
