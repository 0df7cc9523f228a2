// The inner loop of src/penalty/lattice.ts.
#pragma once

#include <span>
#include <vector>

// Whole coordinates for points whose noise is about 1, in the layout of the points. Empty if the reduction fails.
std::vector<double> latticeCoordinates(int dimension, std::span<const double> points);
