/** The switches and limits, with their initial values (manual, 5.9.5 and 5.9.6). */
export function initialSettings(): Settings {
  return {
    switches: {
      ternary: false,
      sharing: false,
      static: false,
      restored: false,
      pseudo: false,
      redundant: true,
      explain: false,
      statistics: false,
      echo: true,
    },
    limits: { step: 100, chargehold: 0, error: 500, pagewidth: 80 },
  };
}

export type SwitchName =
  "ternary" | "sharing" | "static" | "restored" | "pseudo" | "redundant" | "explain" | "statistics" | "echo";
export type LimitName = "step" | "chargehold" | "error" | "pagewidth";

export interface Settings {
  readonly switches: Record<SwitchName, boolean>;
  readonly limits: Record<LimitName, number>;
}

/** The names of the settings in force that ask for more than unit delay over the steady-state equations. */
export function detailedModes({ switches, limits }: Settings): string[] {
  const modes: string[] = (["static", "restored", "pseudo", "explain"] as const).filter((name) => switches[name]);
  if (switches.ternary && switches.sharing) modes.push("sharing");
  if (limits.chargehold > 0) modes.push("chargehold");
  return modes;
}
