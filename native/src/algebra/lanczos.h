// Lanczos's method, for a matrix that is known by its products.
#pragma once

#include <functional>
#include <span>
#include <vector>

using MatrixProduct = std::function<std::vector<double>(std::span<const double>)>;

// An estimate from above of the least eigenvalue of Diag(diagonal) - M, where `times` gives M x.
double estimateLeastEigenvalue(std::span<const double> diagonal, const MatrixProduct& times, int steps);
