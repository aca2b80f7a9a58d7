// The records in the kernel's memory. Both TypeScript and AssemblyScript compile this file. Offsets are in bytes.

/** A change of value is 3 * old + new: three bits, never all zero. */
export const TRANSITION_BITS = 3;
export const TRANSITION_MASK = 7;

// A unit is what reads nodes: a small subnetwork, or an edge of a large one. Its key sums up the values that it reads.
export const UNIT_SHIFT = 4;
export const UNIT_BYTES = 16;
export const UNIT_KEY = 0;

// A small subnetwork's key is the address of its table entry. The index is in base 3, with its own nodes lowest.
export const MAX_DIGITS = 12;
export const MAX_OWN_NODES = 10;
/** All transition bits of the own nodes that some unit reads. */
export const SMALL_READ_NODES = 4;
/** The place of its first own node; the others follow. */
export const SMALL_PLACE = 8;
/** Its table's number, then the state of the supplies (0 if normal), then a bit for each forced node. */
export const SMALL_VARIANT = 12;
export const VARIANT_SUPPLY_SHIFT = 10;
export const VARIANT_TABLE_SHIFT = 14;

// A table entry is zero until it is first needed.
export const ENTRY_BYTES = 8;
export const ENTRY_KEY_CHANGE = 0;
/** The transition of each own node, and a bit that says that the entry is filled. */
export const ENTRY_TRANSITIONS = 4;

// An edge is a set of parallel transistors of one strength. Its key counts those that are on, and those that are X.
export const ONE_ON = 1;
export const ONE_UNKNOWN = 0x10000;
export const MAX_PARALLEL = 0x7fff;
/** LOW, HIGH or X, as the arcs have it. */
export const EDGE_STATE = 4;
export const EDGE_ARC = 8;
export const EDGE_OTHER_ARC = 12;

// An arc is an edge as one of its ends sees it. A node has a bit for each of its arcs, set if that may conduct.
export const ARC_BYTES = 16;
export const ARC_TARGET = 0;
export const ARC_LEVEL = 4;
export const ARC_UNKNOWN = 5;
export const ARC_WORD = 8;
export const ARC_BIT = 12;
export const ARCS_PER_WORD = 32;

// Inputs and the nodes of large subnetworks have a record each. Fields are bytes, but for the four addresses.
export const NODE_BYTES = 32;
export const NODE_VALUE = 0;
/** What is known of its vicinity; see kernel/vicinity.ts. */
export const NODE_STANDING = 1;
export const NODE_SIZE = 2;
/** 1 if a search must not enter it: it is driven, or this step has solved it. */
export const NODE_CLOSED = 3;
// These three are 0xff or 0, to mask a level with.
export const NODE_DRIVES_HIGH = 4;
export const NODE_DRIVES_LOW = 5;
export const NODE_DRIVEN = 6;
export const NODE_PERTURBED = 7;
export const NODE_ARCS = 8;
export const NODE_WORDS = 12;
export const NODE_WORDS_END = 16;
export const NODE_PLACE = 20;
// The thesis's r, u and d.
export const NODE_R = 24;
export const NODE_U = 25;
export const NODE_D = 26;
export const NODE_PENDING = 27;

// A node's place is a word that points to its readers, which end where those of the next place begin.
// A reader is a unit's number, then a weight, then room for a transition. The last two index KEY_CHANGES.
export const READER_UNIT_SHIFT = 7;
export const READER_CHANGE_MASK = 127;
/** Lower weights are the digits of a small subnetwork. */
export const N_GATE_WEIGHT = 12;
export const P_GATE_WEIGHT = 13;
/** Readers are copied this many bytes at a time, so lists of them need as much slack. */
export const COPY_BYTES = 32;

// A node's home is the address of its record; or, in a small subnetwork, ~(unit << HOME_UNIT_SHIFT | own node).
export const HOME_UNIT_SHIFT = 4;

/** A change is a place, and the transitions of the nodes from there on. */
export const CHANGE_BYTES = 8;

// The fixed start of memory. The directory's words hold the addresses of the regions whose size depends on the netlist.
export const KEY_CHANGES = 0;
export const DIGIT_WEIGHTS = 512;
export const AT_EDGES = 576;
export const AT_EDGES_END = 580;
export const AT_NODES = 584;
export const AT_NODES_END = 588;
export const AT_HOMES = 592;
/** The address of each table. */
export const AT_TABLES = 596;
/** A table that is never filled, for subnetworks with a forced node. */
export const AT_EMPTY_TABLE = 600;
export const AT_QUEUE = 604;
/** A queue that passes this holds repeats, and has room for the readers of one more node. */
export const AT_QUEUE_LIMIT = 608;
export const AT_EDGE_QUEUE = 612;
export const AT_UPDATES = 616;
export const AT_CHANGES = 620;
export const AT_READ_CHANGES = 624;
export const AT_PERTURBED = 628;
export const AT_SOLVED = 632;
export const AT_PENDING = 636;
/** Recent results for subnetworks with a forced node: an entry, then the variant and the index that it is for. */
export const MEMO = 1024;
export const MEMO_BITS = 12;
export const MEMO_ENTRY_BYTES = 16;
export const MEMO_VARIANT = 8;
export const MEMO_INDEX = 12;
/** Small subnetworks come first, then edges. */
export const UNITS = MEMO + (MEMO_ENTRY_BYTES << MEMO_BITS);
