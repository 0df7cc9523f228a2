// One row of a subproblem: the sum of weight * s_from * s_to.
#pragma once

#include <cstdint>
#include <span>

struct RowView {
  std::span<const int32_t> from, to;
  std::span<const double> weight;
};
