// JUnit XML, which CI services show as a table of tests. Import it only when it is used: XML is slow to load.
import { element, xmlDocument, type XmlElement } from "../xml.ts";

export interface TestCase {
  readonly name: string;
  /** "failure": the design is at fault. "error": the test could not be run. Without one, it passed. */
  readonly outcome?: "failure" | "error" | "skipped";
  /** One line about the outcome. */
  readonly message?: string;
  /** Any number of lines: a counterexample, a log. */
  readonly details?: string;
  /** Leave it out where the same input must give the same bytes. */
  readonly seconds?: number;
}

export interface TestSuite {
  readonly name: string;
  readonly cases: readonly TestCase[];
}

function totals(cases: readonly TestCase[]): Record<string, number> {
  const count = (wanted: string): number => cases.filter(({ outcome }) => outcome === wanted).length;
  return { tests: cases.length, failures: count("failure"), errors: count("error"), skipped: count("skipped") };
}

function caseElement({ name, outcome, message, details = "", seconds }: TestCase, classname: string): XmlElement {
  const content = outcome ? [element(outcome, { message }, details)] : [];
  if (!outcome && details !== "") content.push(element("system-out", {}, details));
  return element("testcase", { name, classname, time: seconds?.toFixed(3) }, content);
}

export function junitXml(name: string, suites: readonly TestSuite[]): string {
  const elements = suites.map((suite) => {
    const cases = suite.cases.map((each) => caseElement(each, suite.name));
    return element("testsuite", { name: suite.name, ...totals(suite.cases) }, cases);
  });
  return xmlDocument(element("testsuites", { name, ...totals(suites.flatMap((suite) => suite.cases)) }, elements));
}
