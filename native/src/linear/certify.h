// Makes a rigorous bound of any multipliers for a linear relaxation (Neumaier and Shcherbina, 2004). The inequalities,
// times their multipliers, are added to the objective, and what is left on each column is priced at its worse end. All
// of that is done in integers of 128 bits, after the multipliers are rounded to a common grid, so nothing else is
// rounded.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

// Inequality i is that the sum of coefficient[k] * x[column[k]], from start[i] up to start[i + 1], is at least side[i].
// All numbers are whole.
struct Inequalities {
  std::span<const int32_t> start, column;
  std::span<const double> coefficient, side;
};

struct LinearBound {
  // On the sum of weight[j] * (1 - 2 x[j]).
  double bound;
  // The values, as 2 * column + x, without which a point is under the target, and a bound on the points without them.
  std::vector<int32_t> needed;
  double excluded;
};

// `fixed` is 0 or 1 for a column that is held there, and else negative. The multipliers are changed to those that were
// used. `target` is whole, or infinite.
LinearBound certifyLinear(std::span<const double> weight, std::span<const int8_t> fixed, const Inequalities& rows,
                          std::span<double> multipliers, double target);
