/* Times one of the benchmark's integrals in Arb. Arguments: its number, its two ends and the bits. Prints the seconds. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#if __has_include(<flint/acb_calc.h>)
#include <flint/acb_calc.h>
#else
#include <acb_calc.h>
#endif

static int integrand(acb_ptr y, const acb_t x, void *which, slong order, slong bits) {
  acb_t t;
  acb_init(t);
  acb_sqr(t, x, bits);
  switch (*(int *)which) {
    case 0: acb_add_ui(t, t, 1, bits), acb_inv(y, t, bits); break;
    case 1: acb_neg(t, t), acb_add_ui(t, t, 1, bits), acb_real_sqrtpos(y, t, order != 0, bits); break;
    case 2: acb_log_analytic(y, x, order != 0, bits), acb_add_ui(t, x, 1, bits), acb_div(y, y, t, bits); break;
    case 3: acb_rsqrt_analytic(y, x, order != 0, bits), acb_cos(t, x, bits), acb_mul(y, y, t, bits); break;
    case 4: acb_neg(t, t), acb_exp(y, t, bits); break;
    default: acb_sech(y, x, bits);
  }
  acb_clear(t);
  return 0;
}

int main(int count, char **args) {
  int which = atoi(args[1]), runs = 0;
  slong bits = atol(args[4]);
  acb_t a, b, sum;
  mag_t tolerance;
  acb_init(a), acb_init(b), acb_init(sum), mag_init(tolerance);
  acb_set_d(a, atof(args[2])), acb_set_d(b, atof(args[3])), mag_set_ui_2exp_si(tolerance, 1, -bits);
  clock_t start = clock();
  do acb_calc_integrate(sum, integrand, &which, a, b, bits, tolerance, NULL, bits + 16);
  while (runs++, clock() - start < CLOCKS_PER_SEC / 10);
  printf("%g\n", (double)(clock() - start) / CLOCKS_PER_SEC / runs);
  return 0;
}
