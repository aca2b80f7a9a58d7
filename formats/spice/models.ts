// What a model's name stands for.
import { Refusal } from "../../lib/diagnostics/finding.ts";

const DEVICE_KINDS = ["n", "p", "d", "short", "resistor", "capacitor", "diode", "ignore"] as const;
export type DeviceKind = (typeof DEVICE_KINDS)[number];
export type ModelMap = readonly (readonly [RegExp, DeviceKind])[];

/** Strict, since a call of a missing subcircuit must not pass for a device. A process's prefix ends in "__". */
const CALLED_MODELS: ModelMap = [
  [/(?:^|__)(?:esd_|special_|rf_)?nfet(?:$|_?\d|_g\d|_pass|_latch)|^sg13_[lh]v_nmos$/i, "n"],
  [/(?:^|__)(?:esd_|special_|rf_)?pfet(?:$|_?\d|_g\d|_pass|_latch)|^sg13_[lh]v_pmos$/i, "p"],
  [/^n(?:mos|ch)(?:_?(?:\d+(?:[pv]\d+)?v?|[a-z]{0,2}vt[a-z]?|mac))*$|^efet$/i, "n"],
  [/^p(?:mos|ch)(?:_?(?:\d+(?:[pv]\d+)?v?|[a-z]{0,2}vt[a-z]?|mac))*$/i, "p"],
  [/^dfet$/i, "d"],
  [/^short$/i, "short"],
  [/_pr__res_|^(?:[np](?:poly[fs]?|plus)_[us](?:_\dk)?|rsil|rppd|rhigh|[np]tap1|mrd[np](?:_hv)?|mrp1)$/i, "resistor"],
  [/_pr__cap_|^cap_c?mim/i, "capacitor"],
  [/_pr__diode_|^diode_[np][dw]2|^dp?antenna$|^[np]diode(?:_(?:h|[hl]vt|native))?$/i, "diode"],
  [/_pr__(?:rf_)?(?:npn|pnp)_|^npn13g2|^pnpmpa$/i, "ignore"],
];

/** An M card is a transistor for certain, so a hint of its type is enough. */
const TRANSISTOR_MODELS: ModelMap = [
  [/^d$|^d(?:fet|mos)|(?:^|_|n|nmos)dep/i, "d"],
  [/p_?(?:fet|mos|ch)|(?:mos|fet)_?p/i, "p"],
  [/n_?(?:fet|mos|ch)|(?:mos|fet)_?n|^e(?:$|fet|nh)/i, "n"],
  [/^p|^(?:t|mod)p$/i, "p"],
  [/^n|^(?:t|mod)n$/i, "n"],
];

export function kindIn(map: ModelMap, model: string): DeviceKind | undefined {
  return map.find(([pattern]) => pattern.test(model))?.[1];
}

export function usualKind(model: string, card: "m" | "x"): DeviceKind | undefined {
  return kindIn(card === "m" ? TRANSISTOR_MODELS : CALLED_MODELS, model);
}

/** A map from entries such as "my_nch_*=n". */
export function parseModelMap(entries: readonly string[] = []): ModelMap {
  return entries.map((entry) => {
    const [, name, written] = /^(.+)=(.*)$/.exec(entry) ?? [];
    const kind = DEVICE_KINDS.find((kind) => kind === written?.toLowerCase());
    if (!kind) throw new Refusal("usage", `--model ${entry}: expected NAME=${DEVICE_KINDS.join("|")}`);
    const pattern = name.replace(/[^\w*]/g, "\\$&").replace(/\*+/g, ".*");
    return [new RegExp(`^${pattern}$`, "i"), kind];
  });
}
