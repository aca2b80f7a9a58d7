import type { NodeVector } from "../../../lib/netlist/netlist.ts";
import { HIGH, VALUE_LETTERS, X } from "../../../lib/sim/values.ts";
import { type Trace, VALUE_BITS } from "../model.ts";
import { css, VALUE_COLOURS } from "./colours.ts";
import { nextChange, valueIn } from "./design.ts";

export const ROW_HEIGHT = 22;
const PADDING = 4;
const BUS_COLOUR = "#aab6c8";
const WIDEST_IN_BINARY = 6;
const BITS_PER_DIGIT = 4;
const BEVEL = 3;

/** The moments in view, and the pixels that they fill. */
export interface TimeWindow {
  readonly first: number;
  readonly count: number;
  readonly width: number;
}

export const xOfMoment = ({ first, count, width }: TimeWindow, moment: number): number =>
  ((moment - first) * width) / count;

/** A wide bus is in hexadecimal, where a digit with an unknown bit is X. */
export function valueText(trace: Trace, { nodes }: NodeVector, moment: number): string {
  const bits = nodes.map((node) => VALUE_LETTERS[valueIn(trace, node, moment)]).join("");
  if (bits.length <= WIDEST_IN_BINARY) return bits;
  const padded = bits.padStart(Math.ceil(bits.length / BITS_PER_DIGIT) * BITS_PER_DIGIT, "0");
  return `0x${padded.replace(/.{4}/g, (digit) => (digit.includes("X") ? "X" : parseInt(digit, 2).toString(16)))}`;
}

/** The first moment after this one at which the signal changes, or the trace's length. */
function endOfStretch(trace: Trace, { nodes }: NodeVector, moment: number): number {
  const { start, items } = trace.changes;
  return nodes.reduce((end, node) => {
    const next = nextChange(trace, node, moment);
    return next < start[node + 1] ? Math.min(end, items[next] >> VALUE_BITS) : end;
  }, trace.times.length);
}

function drawBus(context: CanvasRenderingContext2D, text: string, left: number, right: number, top: number): void {
  const [middle, reach] = [top + ROW_HEIGHT / 2, ROW_HEIGHT / 2 - PADDING + 0.5];
  const bevel = Math.min(BEVEL, (right - left) / 2);
  const colour = text.includes("X") ? css(VALUE_COLOURS[X]) : BUS_COLOUR;
  context.beginPath();
  context.moveTo(left, middle);
  for (const x of [left + bevel, right - bevel]) context.lineTo(x, middle - reach);
  context.lineTo(right, middle);
  for (const x of [right - bevel, left + bevel]) context.lineTo(x, middle + reach);
  context.closePath();
  [context.strokeStyle, context.fillStyle] = [colour, `${colour}22`];
  context.fill();
  context.stroke();
  context.fillStyle = colour;
  const digits = text.replace("0x", "");
  if (context.measureText(digits).width < right - left - BEVEL)
    context.fillText(digits, (left + right) / 2, middle + 0.5);
}

function drawLevel(context: CanvasRenderingContext2D, value: number, left: number, right: number, top: number): void {
  const [colour, height] = [css(VALUE_COLOURS[value]), ROW_HEIGHT - 2 * PADDING];
  context.fillStyle = `${colour}${value === X ? "70" : "30"}`;
  if (value === X || value === HIGH) context.fillRect(left, top + PADDING, right - left, height);
  context.fillStyle = colour;
  if (value !== X) context.fillRect(left, top + PADDING + (value === HIGH ? 0 : height - 2), right - left, 2);
}

export function drawWave(
  context: CanvasRenderingContext2D,
  trace: Trace,
  signal: NodeVector,
  window: TimeWindow,
  top: number,
): void {
  const end = window.first + window.count;
  const perPixel = Math.ceil(window.count / window.width);
  for (let moment = window.first, next; moment < end; moment = next) {
    const change = endOfStretch(trace, signal, moment);
    next = Math.min(end, Math.max(change, moment + perPixel));
    const [left, right] = [moment, next].map((each) => Math.round(xOfMoment(window, each)));
    context.fillStyle = `${BUS_COLOUR}90`;
    const isBlur = change < next;
    if (isBlur || (signal.nodes.length === 1 && moment > window.first))
      context.fillRect(left, top + PADDING, isBlur ? right - left : 1, ROW_HEIGHT - 2 * PADDING);
    if (isBlur) continue;
    if (signal.nodes.length > 1) drawBus(context, valueText(trace, signal, moment), left, right, top);
    else drawLevel(context, valueIn(trace, signal.nodes[0], moment), left, right, top);
  }
}
