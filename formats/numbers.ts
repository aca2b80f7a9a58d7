const DIGITS_KEPT = 1e6;

/** A measurement without the noise of binary fractions: six decimals, or six significant digits below 1. */
export function rounded(value: number): number {
  const near = Math.round(value * DIGITS_KEPT) / DIGITS_KEPT;
  return near === value || Math.abs(value) >= 1 ? near : Number(value.toPrecision(6));
}

export function decimal(value: number): string {
  return String(rounded(value));
}
