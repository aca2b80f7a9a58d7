export const ELECTRICAL_PARTS = ["diffusion", "polysilicon", "metal", "n-type", "p-type", "d-type"] as const;
type Values = Partial<Record<(typeof ELECTRICAL_PARTS)[number], number>>;

/** Values that replace a technology's own, under the manual's names for layers and transistors. */
export interface ElectricalParameters {
  /** Kilohms per square. */
  readonly resistance: Values;
  /** Picofarads per square micrometre. */
  readonly capacitance: Values;
}
