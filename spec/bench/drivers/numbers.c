/* exp(sin x) exactly by FLINT, or exp(sin(1 + x)) at 256 bits by Arb. Prints the best seconds and the last coefficient. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <flint/fmpq_poly.h>
#if __has_include(<flint/arb_poly.h>)
#include <flint/arb_poly.h>
#else
#include <arb_poly.h>
#endif

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  int exact = strcmp(argv[1], "exact") == 0;
  slong n = atol(argv[2]);
  fmpq_poly_t x, s, f;
  arb_poly_t y, t, g;
  fmpq_poly_init(x), fmpq_poly_init(s), fmpq_poly_init(f);
  arb_poly_init(y), arb_poly_init(t), arb_poly_init(g);
  fmpq_poly_set_coeff_si(x, 1, 1);
  arb_poly_set_coeff_si(y, 0, 1), arb_poly_set_coeff_si(y, 1, 1);

  double best = 1e9;
  for (int run = 0; run < (exact ? 3 : 15); run++) {
    clock_t start = clock();
    if (exact) fmpq_poly_sin_series(s, x, n + 1), fmpq_poly_exp_series(f, s, n + 1);
    else arb_poly_sin_series(t, y, n + 1, 256), arb_poly_exp_series(g, t, n + 1, 256);
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    if (seconds < best) best = seconds;
  }

  printf("%g ", best);
  if (exact) {
    fmpq_t c;
    fmpq_init(c);
    fmpq_poly_get_coeff_fmpq(c, f, n);
    fmpq_print(c);
  } else {
    arb_srcptr c = arb_poly_get_coeff_ptr(g, n);
    printf("%ld", (long)arb_rel_accuracy_bits(c));
  }
  return 0;
}
