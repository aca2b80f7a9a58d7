// moskit's SPICE has the comment "*.moskit version 1". In such a file names are escaped, and comments
// "*.moskit node ..." carry the remarks of ../remarks.ts.

export const OUR_DIRECTIVE = ".moskit";
export const SPICE_VERSION = 1;
export const MICRONS_PER_METRE = 1e6;
export const PICOFARADS_PER_FARAD = 1e12;
/** An M card must name a bulk. In our files, this ending of the card's name says that the real one is not known. */
export const NO_BULK = "_";
