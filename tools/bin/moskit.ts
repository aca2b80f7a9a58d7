import { main } from "../edge/main.ts";

void main(process.argv.slice(2));
