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

/**
 * The size of a measurement in thousandths, or 0 unless it is a whole number of them. Most are, and integers print
 * faster.
 */
export function wholeThousandths(value: number): number {
  const thousandths = Math.round(Math.abs(value) * THOUSAND) | 0;
  return thousandths > 0 && Math.abs(thousandths / THOUSAND - Math.abs(value)) <= NOISE ? thousandths : 0;
}

export function decimal(value: number): string {
  const thousandths = wholeThousandths(value);
  if (thousandths === 0) return String(rounded(value));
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
