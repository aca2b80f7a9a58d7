// The HTML file. Users' text goes only into its JSON, and the browser's code shows it only as text nodes.
import { createHash } from "node:crypto";
import { deflateSync } from "node:zlib";
import { DATA_ID, type PackedColumn, type Page } from "./model.ts";

/** The bundle of browser/. */
export interface PageAssets {
  readonly script: string;
  readonly style: string;
}

/** Higher levels take several times as long, and save a tenth. */
const DEFLATE_LEVEL = 3;
const PROBE_MILLISECONDS = 700;

function differences(column: Int32Array): Int32Array {
  const steps = column.slice();
  for (let at = 1; at < column.length; at++) steps[at] -= column[at - 1];
  return steps;
}

function packing(_: string, value: unknown): unknown {
  if (!(value instanceof Uint8Array || value instanceof Int32Array || value instanceof Float32Array)) return value;
  const column = value instanceof Int32Array ? differences(value) : value;
  return {
    packed: column.constructor.name as PackedColumn["packed"],
    bytes: deflateSync(column, { level: DEFLATE_LEVEL }).toString("base64"),
  } satisfies PackedColumn;
}

const hashOf = (text: string): string => createHash("sha256").update(text).digest("base64");

/**
 * Reloads the page when its file has been rewritten. A page cannot fetch a local file, but it can frame one, so it
 * frames itself; in the frame this script tells the file's stamp and stops the load. It must come first in the file.
 */
function followerScript(stamp: string): string {
  return `const stamp = "${stamp}";
if (location.search === "?stamp") {
  parent.postMessage(stamp, "*");
  stop();
} else {
  let frame;
  onmessage = ({ source, data }) => source === frame?.contentWindow && data !== stamp && location.reload();
  setInterval(() => {
    frame?.remove();
    if (document.hidden) return;
    frame = Object.assign(document.createElement("iframe"), { hidden: true, src: "?stamp" });
    document.head.append(frame);
  }, ${PROBE_MILLISECONDS});
}`;
}

/** A `live` page follows its own file. */
export function* pageHtml(page: Page, { script, style }: PageAssets, live = false): Generator<string> {
  const data = JSON.stringify(page, packing).replaceAll("<", "\\u003c");
  const follower = live ? [followerScript(hashOf(data))] : [];
  const policy = [
    "default-src 'none'",
    `script-src ${[...follower, script].map((text) => `'sha256-${hashOf(text)}'`).join(" ")}`,
    `style-src 'sha256-${hashOf(style)}'`,
    ...(live ? ["frame-src 'self' file:"] : []),
  ];
  yield `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
${follower.map((text) => `<script>${text}</script>\n`).join("")}<meta name="viewport" content="width=device-width, initial-scale=1">
<title>moskit</title>
<style>${style}</style>
<body>
<noscript>This page needs JavaScript.</noscript>
<script type="application/json" id="${DATA_ID}">`;
  yield data;
  yield `</script>\n<script>${script}</script>\n</html>\n`;
}
