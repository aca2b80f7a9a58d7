// moskit's NTK begins with the comment "| moskit-ntk 1 ;", optionally with "unassigned" and "name NAME" before the ";".
// In such a file names are escaped, and a comment "| finding JSON ;" carries one of the extractor's findings.

export const HEADER_WORD = "moskit-ntk";
export const FINDING_WORD = "finding";
export const NTK_VERSION = 1;

/** Blanks and ";" end a name, "#" begins a physical name, and a quote ends a block's argument. */
export const FORBIDDEN_IN_NTK = /[%;"\s\p{Cc}]|^#/gu;
