const DIGITS_KEPT = 1e6;

/** A measurement without the noise of binary fractions: six decimals, or six significant digits below 1. */
export function decimal(value: number): string {
  const small = Math.abs(value) < 1;
  return String(small ? Number(value.toPrecision(6)) : Math.round(value * DIGITS_KEPT) / DIGITS_KEPT);
}
