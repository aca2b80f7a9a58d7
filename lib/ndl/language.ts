// Everything that an NDL program may use. `network`, in design.ts, runs one.
export { cmos, type GateOptions, nmos } from "./gates.ts";
export { include, type IncludeOptions } from "./include.ts";
export { type Net, net } from "./nets.ts";
export { Gnd, type Node, Vdd } from "./node.ts";
export * from "./primitives.ts";
