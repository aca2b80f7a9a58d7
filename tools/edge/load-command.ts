import type { Command } from "./command.ts";

/** The build turns this into one lazy import for each file of tools/commands. */
export async function loadCommand(name: string): Promise<Command> {
  return (await import(`../commands/${name}.ts`)).default;
}
