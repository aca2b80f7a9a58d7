// moskit's .sim has the comment "| moskit-sim 1", optionally with "name NAME", on its second line, and "| end" on its
// last. In such a file names are escaped, and comments "| node ..." carry the remarks of ../remarks.ts.

export const HEADER_WORD = "moskit-sim";
export const END_WORD = "end";
export const SIM_VERSION = 1;
export const CENTIMICRONS_PER_MICRON = 100;
export const FEMTOFARADS_PER_PICOFARAD = 1000;
