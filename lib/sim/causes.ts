// Why a node is X (manual, section 4). The codes continue those of the values, so that one letter shows either.
import { X } from "./values.ts";

export const UNEXPLAINED = X;
export const UNINITIALIZED = 3;
export const SHORT_CIRCUIT = 4;
export const CHARGE_SHARING = 5;
export const TRANSITION = 6;
export const DYNAMIC_SHARING = 7;
export const NO_STORAGE = 8;
export const LEAKED = 9;

/** Indexed by value or cause. */
export const STATE_LETTERS = "01XUSCTDZL";
