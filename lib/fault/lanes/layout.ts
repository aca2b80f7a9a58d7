// A unit's code, in words. Both TypeScript and AssemblyScript compile this file.
//
// A register is `railOf(signal, rail)`, or `~i` for the value of the unit's ith operation.

/** In the kernel's copy: 1 while the unit is in the queue. */
export const UNIT_QUEUED = 0;
export const UNIT_OPERATIONS = 1;
export const UNIT_RESULTS = 2;
/** The operations follow the header, and the results follow them. */
export const UNIT_HEADER = 3;

/** A register; then twice a register, plus 1 for OR or 0 for AND. */
export const OPERATION_WORDS = 2;
/** A node, and the registers of its new high and low rails. */
export const RESULT_WORDS = 3;

/** A register has a bit for each of 128 circuits. */
export const REGISTER_BYTES = 16;
/** In the kernel: a node's two new rails, then the node. */
export const CHANGE_BYTES = 48;
