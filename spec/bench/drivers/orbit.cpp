// Times a proof of a periodic orbit with CAPD at order 20: Newton's method on a Poincaré map in binary64, interval Newton,
// and the return time from the box that this gives. It encloses no multipliers.
// Arguments: the field, the coordinate that the section fixes, the returns to it in one period, then a rough start.
// Prints the least seconds of a few runs and the width of the period.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <ctime>

#include "capd/capdlib.h"

using namespace capd;

// The derivative of P(x) − x within the section, with a unit row and column for the fixed coordinate.
template <typename Matrix>
Matrix withinSection(Matrix slopes, int axis) {
  for (int i = 0; i < int(slopes.numberOfRows()); i++) {
    slopes[i][i] -= 1;
    slopes[i][axis] = slopes[axis][i] = 0;
  }
  slopes[axis][axis] = 1;
  return slopes;
}

double periodWidth(const char* text, int axis, int returns, DVector x) {
  const int n = x.dimension();
  DMap plainField(text);
  const auto way = plainField(x)[axis] > 0 ? poincare::MinusPlus : poincare::PlusMinus;
  DOdeSolver plainSolver(plainField, 20);
  DCoordinateSection plainSection(n, axis, x[axis]);
  DPoincareMap plainMap(plainSolver, plainSection, way);
  for (double change = 1, steps = 0; change > 1e-11 && steps < 20; steps++) {
    DVector y = x;
    DMatrix slopes = DMatrix::Identity(n), flow(n, n);
    for (int k = 0; k < returns; k++) {
      y = plainMap(y, flow);
      slopes = plainMap.computeDP(y, flow) * slopes;
      y[axis] = x[axis];
    }
    const DVector correction = matrixAlgorithms::gauss(withinSection(slopes, axis), y - x);
    x -= correction;
    change = correction.euclNorm();
  }

  IMap field(text);
  IOdeSolver solver(field, 20);
  ICoordinateSection section(n, axis, x[axis]);
  IPoincareMap map(solver, section, way);
  IVector centre(n), box(n);
  for (int i = 0; i < n; i++) {
    centre[i] = x[i];
    box[i] = i == axis ? centre[i] : centre[i] + interval(-1e-9, 1e-9);
  }
  C0Rect2Set point(centre);
  IVector residual = map(point, returns) - centre;
  residual[axis] = 0;
  C1Rect2Set set(box);
  IMatrix flow(n, n);
  const IVector image = map(set, flow, returns);
  IVector zero = centre - matrixAlgorithms::gauss(withinSection(map.computeDP(image, flow), axis), residual);
  zero[axis] = centre[axis];
  for (int i = 0; i < n; i++)
    if (i != axis && !zero[i].subsetInterior(box[i])) throw std::runtime_error("no proof");
  C0Rect2Set proved(zero);
  interval period;
  map(proved, period, returns);
  return period.rightBound() - period.leftBound();
}

int main(int count, char** args) {
  double least = 1e9, width = 0;
  DVector start(count - 4);
  for (int i = 4; i < count; i++) start[i - 4] = std::atof(args[i]);
  try {
    for (int run = 0; run < 5; run++) {
      const std::clock_t before = std::clock();
      width = periodWidth(args[1], std::atoi(args[2]), std::atoi(args[3]), start);
      least = std::min(least, double(std::clock() - before) / CLOCKS_PER_SEC);
    }
    std::printf("%g %g\n", least, width);
  } catch (const std::exception&) {
    std::printf("fails\n");
  }
}
