/* Arb's special functions at 256 bits, on 64 arguments from a to b. Prints the best seconds of one call, and the sum. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#if __has_include(<flint/arb_hypgeom.h>)
#include <flint/arb_hypgeom.h>
#else
#include <arb_hypgeom.h>
#endif

enum { BITS = 256, COUNT = 64 };

static void apply(const char *f, arb_t y, const arb_t order, const arb_t x) {
  if (!strcmp(f, "cot")) arb_cot(y, x, BITS);
  else if (!strcmp(f, "sech")) arb_sech(y, x, BITS);
  else if (!strcmp(f, "erfc")) arb_hypgeom_erfc(y, x, BITS);
  else if (!strcmp(f, "gamma")) arb_gamma(y, x, BITS);
  else if (!strcmp(f, "lgamma")) arb_lgamma(y, x, BITS);
  else if (!strcmp(f, "digamma")) arb_digamma(y, x, BITS);
  else if (!strcmp(f, "lambertw")) arb_lambertw(y, x, 0, BITS);
  else if (!strcmp(f, "airyai")) arb_hypgeom_airy(y, NULL, NULL, NULL, x, BITS);
  else if (!strcmp(f, "airybi")) arb_hypgeom_airy(NULL, NULL, y, NULL, x, BITS);
  else if (!strcmp(f, "besselj")) arb_hypgeom_bessel_j(y, order, x, BITS);
  else arb_hypgeom_bessel_i(y, order, x, BITS);
}

/* The arguments are the name, the order in thirds, and the whole numbers a and b. */
int main(int argc, char **argv) {
  if (argc != 5) return 2;
  long a = atol(argv[3]), b = atol(argv[4]);
  arb_ptr xs = _arb_vec_init(COUNT);
  arb_t order, y, sum;
  arb_init(order), arb_init(y), arb_init(sum);
  arb_set_si(order, atol(argv[2])), arb_div_ui(order, order, 3, BITS);
  for (int k = 0; k < COUNT; k++) arb_set_si(xs + k, 67 * a + (b - a) * (k + 1)), arb_div_ui(xs + k, xs + k, 67, BITS);

  double best = 1e9;
  for (int run = 0; run < 15; run++) {
    arb_zero(sum);
    clock_t start = clock();
    for (int k = 0; k < COUNT; k++) apply(argv[1], y, order, xs + k), arb_add(sum, sum, y, BITS);
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC / COUNT;
    if (seconds < best) best = seconds;
  }
  printf("%g %.17g", best, arf_get_d(arb_midref(sum), ARF_RND_NEAR));
  return 0;
}
