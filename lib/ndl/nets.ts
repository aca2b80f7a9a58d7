// Net definitions, and the prefixes that their calls give to names (manual, sections 6.1 and 6.4).
import { checkedName, currentDesign, misuse, shown } from "./design.ts";

/** A piece of circuit. A call adds one copy, whose nodes are named "prefix/net/node". */
export interface Net<Arguments extends unknown[], Result> {
  (...args: Arguments): Result;
  /** Names the copy, so that its nodes are "prefix/net.instance/node". */
  as(instance: string | number): (...args: Arguments) => Result;
  /** Adds a copy whose nodes are "prefix/node": the manual's IgnoreP. */
  inline(...args: Arguments): Result;
}

/** "kind", or "kind.instance". */
export function instanceName(kind: string, instance?: string | number): string {
  if (instance === undefined || instance === "") return kind;
  return `${kind}.${typeof instance === "number" ? instance : checkedName(instance, "an instance name")}`;
}

/** Defines a net. Its body may take and return anything, and call other nets. */
export function net<Arguments extends unknown[], Result>(
  name: string,
  body: (...args: Arguments) => Result,
): Net<Arguments, Result> {
  checkedName(name, "a net's name");
  if (typeof body !== "function") throw misuse(`the body of net ${name} must be a function, not ${shown(body)}`);

  const callWith =
    (addedPrefix: string) =>
    (...args: Arguments): Result => {
      const design = currentDesign();
      const { prefix, cell } = design;
      design.prefix += addedPrefix;
      if (addedPrefix !== "") design.cell = design.builder.cellIndex(name);
      try {
        return body(...args);
      } finally {
        design.prefix = prefix;
        design.cell = cell;
      }
    };
  return Object.assign(Object.defineProperty(callWith(`${name}/`), "name", { value: name }), {
    as: (instance: string | number) => callWith(`${instanceName(name, instance)}/`),
    inline: callWith(""),
  });
}
