// What comments say about a cell's nets: CDL's *.PININFO, xschem's *.ipin, and the names of numbered nets.
import type { StringTable } from "../../lib/collections/string-table.ts";
import type { Cell } from "../../lib/netlist/hierarchy.ts";
import { isTopLevelLabel, renameRepeats } from "../../lib/netlist/names.ts";
import { INPUT, NONE, PORT } from "../../lib/netlist/netlist.ts";
import { type Card, directiveOf } from "./cards.ts";
import type { Deck } from "./deck.ts";
import { fieldsOf } from "./fields.ts";

/** Run it after the cell's last card. If nothing says which nets are ports, each top-level label is one. */
export function applyPinCards(cell: Cell, cards: readonly Card[], deck: Deck, nodeOf: StringTable): void {
  const { primaryNames, nodes } = cell;
  let hasPorts = cell.ports.length > 0;
  let renamed = false;
  for (const card of cards) {
    const directive = directiveOf(card);
    if (directive === ".netname") {
      const [, number = "", name] = /^\S+ (\S+) (.+)/.exec(card.text) ?? [];
      if (nodeOf.get(number) === NONE) continue;
      primaryNames[nodeOf.get(number)] = name;
      renamed = true;
      continue;
    }
    for (const word of fieldsOf(card).words.slice(1)) {
      const node = nodeOf.get(deck.meant(directive === ".pininfo" ? word.replace(/:\w$/, "") : word, card));
      if (node === NONE) continue;
      if (directive === ".ipin" || (directive === ".pininfo" && /:i$/i.test(word))) nodes.flags[node] |= INPUT;
      if (cell.ports.length > 0) continue;
      nodes.flags[node] |= PORT;
      hasPorts = true;
    }
  }
  if (renamed) renameRepeats(primaryNames);
  if (!hasPorts) primaryNames.forEach((name, node) => (nodes.flags[node] |= isTopLevelLabel(name) ? PORT : 0));
}
