// moskit's .sim has the comment "| moskit-sim 1" on its second line. In such a file names are escaped,
// and comments "| port NAME" list the ports.

export const HEADER_WORD = "moskit-sim";
export const PORT_WORD = "port";
export const SIM_VERSION = 1;
export const CENTIMICRONS_PER_MICRON = 100;
export const FEMTOFARADS_PER_PICOFARAD = 1000;
