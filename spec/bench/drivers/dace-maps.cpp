// Times DACE's composition and inversion of dense maps. Usage: driver VARIABLES ORDER
// Prints, for each, the median CPU seconds and the coefficient of x1^ORDER in the first component.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <dace/dace.h>

using Map = DACE::AlgebraicVector<DACE::DA>;
using Index = std::vector<unsigned>;

// The rule of toolkit.bench.ts.
static double coefficient(unsigned seed, unsigned component, const Index &index) {
  unsigned hash = seed + 7 * component, degree = 0;
  for (unsigned exponent : index) hash = (31 * hash + exponent) % 1009, degree += exponent;
  return degree == 0 ? 0 : (degree == 1 && index[component] == 1) + (hash + 0.5 - 504) / 5040;
}

static void fill(Map &map, unsigned seed, Index &index, unsigned k, unsigned left) {
  if (k == index.size()) {
    for (unsigned i = 0; i < map.size(); i++) map[i].setCoefficient(index, coefficient(seed, i, index));
    return;
  }
  for (index[k] = 0; index[k] <= left; index[k]++) fill(map, seed, index, k + 1, left - index[k]);
}

template <class Work> static void report(const Index &probe, Work work) {
  std::vector<double> times;
  double value = 0;
  for (int run = 0; run < 5; run++) {
    const clock_t start = clock();
    const Map result = work();
    times.push_back(double(clock() - start) / CLOCKS_PER_SEC);
    value = result[0].getCoefficient(probe);
  }
  std::sort(times.begin(), times.end());
  std::printf("%g %.17g\n", times[times.size() / 2], value);
}

int main(int, char **argv) {
  const unsigned variables = std::atoi(argv[1]), order = std::atoi(argv[2]);
  DACE::DA::init(order, variables);
  Map f(variables), g(variables);
  Index index(variables), probe(variables);
  fill(f, 1, index, 0, order);
  fill(g, 2, index, 0, order);
  probe[0] = order;
  report(probe, [&] { return f.eval(g); });
  report(probe, [&] { return f.invert(); });
}
