const DIGITS_KEPT = 1e6;
const NOISE = 1e-10;
const THOUSAND = 1000;
/** "", ".001", ... ".5", ... ".999". */
const FRACTIONS = Array.from({ length: THOUSAND }, (_, digits) => String(digits / THOUSAND).slice(1));

/** A measurement without the noise of binary fractions: six decimals, or six significant digits below 1. */
export function rounded(value: number): number {
  const near = Math.round(value * DIGITS_KEPT) / DIGITS_KEPT;
  return near === value || Math.abs(value) >= 1 ? near : Number(value.toPrecision(6));
}

export function decimal(value: number): string {
  // Most measurements are whole thousandths, and integers print several times faster.
  const thousandths = Math.round(Math.abs(value) * THOUSAND) | 0;
  if (thousandths <= 0 || Math.abs(thousandths / THOUSAND - Math.abs(value)) > NOISE) return String(rounded(value));
  return `${value < 0 ? "-" : ""}${(thousandths / THOUSAND) | 0}${FRACTIONS[thousandths % THOUSAND]}`;
}

/** Writes a measurement between two texts, or nothing for NaN. It keeps its last text, since neighbours repeat. */
export function measureWriter(before: string, after = ""): (value: number) => string {
  let last = NaN;
  let text = "";
  return (value) => {
    if (Number.isNaN(value)) return "";
    if (value !== last) text = before + decimal((last = value)) + after;
    return text;
  };
}
