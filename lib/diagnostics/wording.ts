import { distance } from "fastest-levenshtein";

const MOST_SUGGESTIONS = 3;

/** "1 node", "2 nodes". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}

/** "a, b, c and 4 more". */
export function listed(items: readonly string[], most = 6): string {
  const shown = items.slice(0, most).join(", ");
  return items.length > most ? `${shown} and ${items.length - most} more` : shown;
}

/** "; did you mean a, b?" for the candidates nearest to `name`, or "" if none is near. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const wanted = name.toLowerCase();
  const tolerance = Math.max(1, Math.floor(wanted.length / 3));
  const near: { candidate: string; edits: number }[] = [];
  for (const candidate of candidates) {
    const folded = candidate.toLowerCase();
    if (folded.endsWith(`/${wanted}`)) near.push({ candidate, edits: tolerance });
    else if (Math.abs(folded.length - wanted.length) <= tolerance) {
      const edits = distance(wanted, folded);
      if (edits <= tolerance) near.push({ candidate, edits });
    }
  }
  const best = near.sort((a, b) => a.edits - b.edits).slice(0, MOST_SUGGESTIONS);
  return best.length === 0 ? "" : `; did you mean ${best.map((entry) => entry.candidate).join(", ")}?`;
}
