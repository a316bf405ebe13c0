// Times CAPD's certified flow at order 20. Arguments: its field, the end time, then the ends of each initial value.
// Prints the least seconds of a few runs and the width of the first component.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <ctime>

#include "capd/capdlib.h"

int main(int count, char** args) {
  double least = 1e9, width = 0;
  try {
    for (int run = 0; run < 5; run++) {
      const std::clock_t start = std::clock();
      capd::IMap field(args[1]);
      capd::IOdeSolver solver(field, 20);
      capd::ITimeMap flow(solver);
      capd::IVector initial((count - 3) / 2);
      for (int i = 0; 2 * i + 4 < count; i++)
        initial[i] = capd::interval(std::atof(args[2 * i + 3]), std::atof(args[2 * i + 4]));
      capd::C0Rect2Set set(initial);
      const capd::IVector end = flow(capd::interval(std::atof(args[2])), set);
      width = end[0].rightBound() - end[0].leftBound();
      least = std::min(least, double(std::clock() - start) / CLOCKS_PER_SEC);
    }
    std::printf("%g %g\n", least, width);
  } catch (const std::exception&) {
    std::printf("fails\n");
  }
}
