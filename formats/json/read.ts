import type { Netlist } from "../../lib/netlist/netlist.ts";
import type { Source } from "../source.ts";
import { readJsonDocument, refusalAtPath } from "./document.ts";
import { NETLIST_VERSION, netlistOfRecord } from "./records.ts";
import { NETLIST } from "./schema.ts";

const RULE = "json-syntax";

export function readJson(source: Source): Netlist {
  const record = readJsonDocument(source, { rule: RULE, version: NETLIST_VERSION, schema: NETLIST });
  return netlistOfRecord(record, (path, message) => refusalAtPath(source, RULE, path, message));
}
