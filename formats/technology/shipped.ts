import type { Technology } from "../../lib/extract/technology.ts";
import nmos from "./nmos.json";
import scmos from "./scmos.json";
import sky130 from "./sky130.json";

/** A test reads each as a user's file is read, so a run need not load the validator for them. */
export const SHIPPED_TECHNOLOGIES = [nmos, scmos, sky130] as readonly Technology[];
