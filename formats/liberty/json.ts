// Liberty data as JSON: an object of cells, in which a group's key is its type and names joined by commas.
import { record, string, unknown } from "valibot";
import type { FilePosition } from "../../lib/diagnostics/finding.ts";
import { readJsonDocument } from "../json/document.ts";
import type { Source } from "../source.ts";
import type { Group } from "./groups.ts";

const CELLS = { rule: "liberty-syntax", version: Infinity, schema: record(string(), record(string(), unknown())) };

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function groupOf(type: string, names: string[], fields: object, position: FilePosition): Group {
  const group: Group = { type, names, position, attributes: new Map(), groups: [] };
  const add = ([inner, ...innerNames]: string[], content: unknown): void => {
    if (isObject(content)) group.groups.push(groupOf(inner, innerNames, content, position));
  };
  for (const [key, value] of Object.entries(fields)) {
    if (!isObject(value)) {
      const scalars = [value].flat().filter((item) => typeof item !== "object");
      group.attributes.set(key, { text: scalars.join(","), position });
    } else if (key === "pins") for (const [pin, content] of Object.entries(value)) add(["pin", pin], content);
    else add(key.split(","), value);
  }
  return group;
}

export function readJsonCells(source: Source): Group[] {
  const cells = Object.entries(readJsonDocument(source, CELLS));
  return cells.map(([name, fields]) => groupOf("cell", [name], fields, { file: source.name }));
}
