import { DATA_ID, type PackedColumn, type Page } from "../model.ts";

const COLUMN_TYPES = { Uint8Array, Int32Array, Float32Array };

async function columnOf({ packed, bytes }: PackedColumn): Promise<ArrayBufferView> {
  const text = atob(bytes);
  const deflated = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) deflated[at] = text.charCodeAt(at);
  const stream = new ReadableStream<BufferSource>({
    start(controller) {
      controller.enqueue(deflated);
      controller.close();
    },
  });
  const buffer = await new Response(stream.pipeThrough(new DecompressionStream("deflate"))).arrayBuffer();
  const column = new COLUMN_TYPES[packed](buffer);
  if (column instanceof Int32Array) for (let at = 1; at < column.length; at++) column[at] += column[at - 1];
  return column;
}

export async function unpackPage(): Promise<Page> {
  const columns: Promise<unknown>[] = [];
  const visit = (holder: Record<string, unknown>): void => {
    for (const [key, value] of Object.entries(holder)) {
      if (typeof value !== "object" || value === null || key === "names" || key === "times") continue;
      if ("packed" in value) columns.push(columnOf(value as PackedColumn).then((column) => (holder[key] = column)));
      else visit(value as Record<string, unknown>);
    }
  };
  const data = document.getElementById(DATA_ID) as HTMLElement;
  const page = JSON.parse(data.textContent);
  data.remove();
  visit(page);
  await Promise.all(columns);
  return page;
}
