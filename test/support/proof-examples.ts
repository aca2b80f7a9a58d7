// The papers' circuits in examples/: a title, the program with its arguments, the specification with its flags,
// and the worst verdict of the twin that a "broken" argument makes.
const simple = (title, name, verdict) => [title, [`proofs/${name}.ts`], [`proofs/${name}.ste`], verdict];
const symmetric = (title, name, sizes, parameters = []) => [
  title,
  [`symmetry/${name}.ts`, ...sizes],
  [`symmetry/${name}.ste`, ...parameters.flatMap((parameter) => ["--param", parameter])],
  "failed",
];

export const PROOF_EXAMPLES = [
  simple("latch trajectories", "latch", "unknown"),
  simple("exclusive-or", "xor", "vacuous"),
  simple("indexed AND", "and", "unknown"),
  simple("NOR by ternary patterns", "nor", "unknown"),
  simple("addressable parity", "parity", "failed"),
  ["32 x 32 accumulator", ["proofs/accumulator.ts", "plain"], ["proofs/accumulator.ste"], "failed"],
  [
    "32 x 32 accumulator, pipelined",
    ["proofs/accumulator.ts", "pipelined"],
    ["proofs/accumulator.ste", "--param", "PIPELINED=1"],
    "unknown",
  ],
  ["16-bit Manchester adder", ["manchester/adder.ts", "16"], ["manchester/adder.ste"], "failed"],
  ["64-bit Manchester adder", ["manchester/adder.ts", "64"], ["manchester/adder.ste", "--param", "WIDTH=64"], "failed"],
  symmetric("64-bit SRAM by symmetry", "sram", ["3"]),
  symmetric("decoder and latches by mixed and data symmetry", "decoder", []),
  symmetric("64-bit comparator from lemmas", "comparator", ["64"], ["WIDTH=64"]),
  symmetric("8 x 16 CAM from lemmas", "cam", ["8", "16"], ["LINES=8", "WIDTH=16"]),
];
