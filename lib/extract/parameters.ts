import type { Technology } from "./technology.ts";

export const ELECTRICAL_PARTS = ["diffusion", "polysilicon", "metal", "n-type", "p-type", "d-type"] as const;
type Values = Partial<Record<(typeof ELECTRICAL_PARTS)[number], number>>;

/** Values that replace a technology's own, under the manual's names for layers and transistors. */
export interface ElectricalParameters {
  /** Kilohms per square. */
  readonly resistance: Values;
  /** Picofarads per square micrometre. */
  readonly capacitance: Values;
}

/** Every conductor with a capacitance that is no transistor's gate or channel end counts as metal. */
export function withElectricalParameters(
  technology: Technology,
  { resistance, capacitance }: ElectricalParameters,
): Technology {
  const capacitanceOf = (name: string, own?: number): number | undefined => {
    if (technology.devices.some(({ gate }) => gate === name)) return capacitance.polysilicon ?? own;
    if (technology.devices.some(({ diffusion }) => diffusion === name)) return capacitance.diffusion ?? own;
    return own === undefined ? own : (capacitance.metal ?? own);
  };
  const conductors = Object.entries(technology.conductors).map(([name, rule]) => [
    name,
    { ...rule, capacitance: capacitanceOf(name, rule.capacitance) },
  ]);
  const devices = technology.devices.map((rule) => ({
    ...rule,
    capacitance: capacitance[`${rule.type}-type`] ?? rule.capacitance,
    resistance: resistance[`${rule.type}-type`] ?? rule.resistance,
    depletionCapacitance: capacitance["d-type"] ?? rule.depletionCapacitance ?? rule.capacitance,
    depletionResistance: resistance["d-type"] ?? rule.depletionResistance ?? rule.resistance,
  }));
  return { ...technology, conductors: Object.fromEntries(conductors), devices };
}
