import type { Technology } from "../../lib/extract/technology.ts";
import nmos from "./nmos.json";
import scmos from "./scmos.json";

export const SHIPPED_TECHNOLOGIES = [nmos, scmos] as readonly Technology[];
