// Classic BDD workloads. test/bench/buddy.c does the same operations in the same order.
import { FALSE, not, TRUE } from "../../lib/bdd/bdd.ts";

/** The placements of `size` queens, none attacking another. */
export function queens(bdd, size) {
  const square = (row, column) => bdd.variable(row * size + column);
  const range = [...Array(size).keys()];
  let board = TRUE;
  return bdd.collecting(
    (keep) => keep(board),
    (tidy) => {
      for (const row of range) {
        const occupied = range.reduce((any, column) => bdd.or(any, square(row, column)), FALSE);
        board = bdd.and(board, occupied);
      }
      for (let queen = 0; queen < size * size; queen++) {
        const [row, column] = [Math.floor(queen / size), queen % size];
        let alone = TRUE;
        for (let other = 0; other < size * size; other++) {
          const [down, across] = [Math.floor(other / size) - row, (other % size) - column];
          if (other !== queen && (down === 0 || across === 0 || Math.abs(down) === Math.abs(across)))
            alone = bdd.and(alone, not(bdd.variable(other)));
        }
        board = bdd.and(board, bdd.or(not(square(row, column)), alone));
        tidy();
      }
      return board;
    },
  );
}

/** The bits of a * b, least significant first, with all of a above b in the order. */
export function product(bdd, width) {
  const sum = Array(2 * width).fill(FALSE);
  let carry = FALSE;
  return bdd.collecting(
    (keep) => [...sum, carry].forEach((f) => keep(f)),
    (tidy) => {
      for (let row = 0; row < width; row++) {
        carry = FALSE;
        for (let bit = 0; bit < width; bit++) {
          const term = bdd.and(bdd.variable(bit), bdd.variable(width + row));
          const differ = bdd.xor(sum[row + bit], term);
          sum[row + bit] = bdd.xor(differ, carry);
          carry = bdd.ite(differ, carry, term);
          tidy();
        }
        sum[row + width] = carry;
      }
      return sum;
    },
  );
}
