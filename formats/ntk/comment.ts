import { escapeName } from "../escape.ts";

/** A user's text as an NTK comment. Its first word is ours, so that the text cannot pass for a header or a finding. */
export function ntkComment(text: string): string {
  return `| comment: ${escapeName(text, /[%;\p{Cc}]/gu)} ;\n`;
}
