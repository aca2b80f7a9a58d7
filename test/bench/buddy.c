/* The workloads of test/support/bdd-problems.ts for BuDDy. It prints a count of solutions, and its CPU seconds. */
#include <bdd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static void assign(BDD *target, BDD value) {
  bdd_addref(value);
  bdd_delref(*target);
  *target = value;
}

static BDD queens(int size) {
  BDD board = bddtrue, part = bddfalse;
  bdd_setvarnum(size * size);
  for (int row = 0; row < size; row++) {
    assign(&part, bddfalse);
    for (int column = 0; column < size; column++) assign(&part, bdd_or(part, bdd_ithvar(row * size + column)));
    assign(&board, bdd_and(board, part));
  }
  for (int queen = 0; queen < size * size; queen++) {
    assign(&part, bddtrue);
    for (int other = 0; other < size * size; other++) {
      int down = other / size - queen / size, across = other % size - queen % size;
      if (other != queen && (down == 0 || across == 0 || abs(down) == abs(across)))
        assign(&part, bdd_and(part, bdd_nithvar(other)));
    }
    assign(&part, bdd_or(bdd_nithvar(queen), part));
    assign(&board, bdd_and(board, part));
  }
  return board;
}

/* Returns the middle bit. */
static BDD product(int width) {
  BDD *sum = calloc(2 * width, sizeof(BDD)), carry = bddfalse, term = bddfalse, differ = bddfalse;
  bdd_setvarnum(2 * width);
  for (int row = 0; row < width; row++) {
    assign(&carry, bddfalse);
    for (int bit = 0; bit < width; bit++) {
      assign(&term, bdd_and(bdd_ithvar(bit), bdd_ithvar(width + row)));
      assign(&differ, bdd_xor(sum[row + bit], term));
      assign(&sum[row + bit], bdd_xor(differ, carry));
      assign(&carry, bdd_ite(differ, carry, term));
    }
    assign(&sum[row + width], carry);
  }
  return sum[width];
}

int main(int count, char **words) {
  if (count != 3) return 2;
  /* Generous tables: with its small defaults BuDDy spends most of its time growing and collecting. */
  bdd_init(1 << 20, 1 << 18);
  bdd_setmaxincrease(1 << 24);
  bdd_setcacheratio(4);
  bdd_gbc_hook(NULL);
  BDD result = strcmp(words[1], "queens") == 0 ? queens(atoi(words[2])) : product(atoi(words[2]));
  double seconds = (double)clock() / CLOCKS_PER_SEC;
  printf("%.0f %f\n", bdd_satcount(result), seconds);
  return 0;
}
