// Between rows of values, a byte each, and dual-rail lanes. Both directions move 8 rows of 4 columns at a time: a word
// holds 4 values of a row, and its bytes gather one bit from each row. LOW, HIGH and X are 0, 1 and 2.
import { HIGH_RAIL, LOW_RAIL, railOf } from "../../analysis/program.ts";
import { LANE_BYTES, LANES } from "./lanes.ts";

const COLUMNS = 4;
const ROWS = 8;
const LOW_BITS = 0x01010101;

/** Room for the rows of all lanes, and for a word that begins at their last value. */
export function rowBuffer(width: number): DataView {
  return new DataView(new ArrayBuffer(LANES * width + COLUMNS));
}

/** Column c goes to the registers `railOf(c, rail)` of `lanes`. */
export function rowsToLanes(rows: DataView, width: number, lanes: Uint8Array): void {
  for (let first = 0; first < width; first += COLUMNS) {
    const end = Math.min(width, first + COLUMNS);
    for (let byte = 0, at = first; byte < LANE_BYTES; byte++) {
      let ones = 0;
      let unknown = 0;
      for (let row = 0; row < ROWS; row++, at += width) {
        const word = rows.getInt32(at, true);
        ones |= (word & LOW_BITS) << row;
        unknown |= ((word >>> 1) & LOW_BITS) << row;
      }
      for (let column = first; column < end; column++, ones >>= 8, unknown >>= 8) {
        lanes[railOf(column, HIGH_RAIL) * LANE_BYTES + byte] = ones | unknown;
        lanes[railOf(column, LOW_RAIL) * LANE_BYTES + byte] = ~ones;
      }
    }
  }
}

/** The reverse. The last columns go first, because their words spill into the next row. */
export function lanesToRows(lanes: Uint8Array, width: number, rows: DataView): void {
  for (let first = COLUMNS * Math.floor((width - 1) / COLUMNS); first >= 0; first -= COLUMNS) {
    const end = Math.min(width, first + COLUMNS);
    for (let byte = 0, at = first; byte < LANE_BYTES; byte++) {
      let high = 0;
      let low = 0;
      for (let column = end - 1; column >= first; column--) {
        high = (high << 8) | lanes[railOf(column, HIGH_RAIL) * LANE_BYTES + byte];
        low = (low << 8) | lanes[railOf(column, LOW_RAIL) * LANE_BYTES + byte];
      }
      for (let row = 0; row < ROWS; row++, at += width)
        rows.setInt32(at, (((high & ~low) >>> row) & LOW_BITS) | ((((high & low) >>> row) & LOW_BITS) << 1), true);
    }
  }
}
