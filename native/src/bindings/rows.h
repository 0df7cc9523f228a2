// Checked reading of a subproblem's rows, for the bindings that price them.
#pragma once

#include "binding.h"
#include "row_view.h"

class CheckedRows {
 public:
  CheckedRows(Napi::Value rows, int size)
      : from(indicesOf(fieldOf(rows, "from"), size)),
        to(indicesOf(fieldOf(rows, "to"), size)),
        weight(arrayOf<double>(fieldOf(rows, "weight"), from.size())),
        start(indicesOf(fieldOf(rows, "start"), from.size() + 1)),
        lower(arrayOf<double>(fieldOf(rows, "lower"), start.size() - 1)),
        upper(arrayOf<double>(fieldOf(rows, "upper"), lower.size())) {
    require(to.size() == from.size() && std::is_sorted(start.begin(), start.end()), "rows whose arrays agree");
  }

  std::span<int32_t> from, to;
  std::span<double> weight;
  std::span<int32_t> start;
  std::span<double> lower, upper;

  RowView view(int row, bool linear) const {
    const size_t count = start[row + 1] - start[row];
    RowView terms{from.subspan(start[row], count), to.subspan(start[row], count), weight.subspan(start[row], count)};
    for (int32_t vertex : terms.from) require(!linear || vertex == 0, "a linear row");
    return terms;
  }
};
