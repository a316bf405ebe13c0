/*
 * Times one operation on dense series in DACE (with -DDACE) or in GTPSA, as `dense.bench.ts` does in cotensor.
 * Usage: driver product|exp|sin|division|fateman VARIABLES ORDER
 * Prints the median seconds of one call, and the result's coefficient of x1^(order - 1)·x2.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MOST_VARIABLES = 16, MOST_SAMPLES = 10000 };
static int variables, order;

#ifdef DACE
#include <dace/dacecore.h>
typedef DACEDA Series;
typedef unsigned Exponent;
static void start(void) { daceInitialize(order, variables); }
static Series *make(void) {
  Series *s = calloc(1, sizeof *s);
  daceAllocateDA(s, 0);
  return s;
}
static void put(Series *s, const Exponent *index, double value) { daceSetCoefficient(s, index, value); }
static double get(Series *s, const Exponent *index) { return daceGetCoefficient(s, index); }
#define MULTIPLY daceMultiply
#define DIVIDE daceDivide
#define ADD daceAdd
#define EXP daceExponential
#define SIN daceSine
#else
/* GTPSA installs no headers, so these declare what is called. */
typedef struct tpsa Series;
typedef unsigned char Exponent;
const void *mad_desc_newv(int, unsigned char);
Series *mad_tpsa_newd(const void *, unsigned char);
void mad_tpsa_setm(Series *, int, const Exponent *, double, double);
double mad_tpsa_getm(const Series *, int, const Exponent *);
void mad_tpsa_mul(const Series *, const Series *, Series *), mad_tpsa_div(const Series *, const Series *, Series *);
void mad_tpsa_add(const Series *, const Series *, Series *);
void mad_tpsa_exp(const Series *, Series *), mad_tpsa_sin(const Series *, Series *);
static const void *descriptor;
static void start(void) { descriptor = mad_desc_newv(variables, order); }
static Series *make(void) { return mad_tpsa_newd(descriptor, order); }
static void put(Series *s, const Exponent *index, double value) { mad_tpsa_setm(s, variables, index, 0, value); }
static double get(Series *s, const Exponent *index) { return mad_tpsa_getm(s, variables, index); }
#define MULTIPLY mad_tpsa_mul
#define DIVIDE mad_tpsa_div
#define ADD mad_tpsa_add
#define EXP mad_tpsa_exp
#define SIN mad_tpsa_sin
#endif

/* 1 + Σ (first + k·step)·x_k */
static Series *linear(double first, double step) {
  Series *s = make();
  Exponent index[MOST_VARIABLES] = {0};
  put(s, index, 1);
  for (int k = 0; k < variables && first != 0; k++) {
    index[k] = 1;
    put(s, index, first + k * step);
    index[k] = 0;
  }
  return s;
}

static double now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec + 1e-9 * t.tv_nsec;
}

static int ascending(const void *p, const void *q) { return (*(double *)p > *(double *)q) - (*(double *)p < *(double *)q); }

int main(int count, char **args) {
  if (count != 4) return 2;
  const char *operation = args[1];
  variables = atoi(args[2]);
  order = atoi(args[3]);
  start();
  Series *one = linear(0, 0), *a = make(), *b = make(), *result = make();
  if (!strcmp(operation, "fateman")) {
    Series *base = linear(1, 0);
    a = linear(0, 0);
    for (int k = 0; k < order / 2; k++) {
      Series *next = make();
      MULTIPLY(a, base, next);
      a = next;
    }
    ADD(a, one, b);
  } else {
    DIVIDE(one, linear(-0.5, -0.05), a);
    DIVIDE(one, linear(-0.25, -0.1), b);
  }
  const char kind = operation[0];
  static double times[MOST_SAMPLES];
  int samples = 0;
  for (double end = now() + 0.3; samples < 3 || (samples < MOST_SAMPLES && now() < end); samples++) {
    const int batch = samples > 0 && times[0] < 5e-3 ? 10 : 1;
    const double before = now();
    for (int k = 0; k < batch; k++) {
      if (kind == 'e') EXP(a, result);
      else if (kind == 's') SIN(a, result);
      else if (kind == 'd') DIVIDE(a, b, result);
      else MULTIPLY(a, b, result);
    }
    times[samples] = (now() - before) / batch;
  }
  qsort(times, samples, sizeof *times, ascending);
  Exponent index[MOST_VARIABLES] = {order - 1, 1};
  printf("%.6g %.17g\n", times[samples / 2], get(result, index));
}
