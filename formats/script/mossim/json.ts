import type { Finding } from "../../../lib/diagnostics/finding.ts";
import type { Sample } from "./host.ts";

/** A run's output as one JSON object, written as the run goes. */
export class JsonTranscript {
  private readonly findings: Finding[] = [];
  private separator = "";

  constructor(private readonly write: (text: string) => void) {
    write('{"output": [');
  }

  print(text: string): void {
    this.add({ text });
  }

  record({ values, ...time }: Sample): void {
    this.add({ ...time, values: Object.fromEntries(values) });
  }

  report(finding: Finding): void {
    this.findings.push(finding);
  }

  finish(): void {
    const findings = this.findings.map((finding) => `\n  ${JSON.stringify(finding)}`);
    this.write(`\n], "findings": [${findings.join(",")}\n]}\n`);
  }

  private add(entry: object): void {
    this.write(`${this.separator}\n  ${JSON.stringify(entry)}`);
    this.separator = ",";
  }
}
