// A point of a constrained problem, with what the local searches need to evaluate a flip of one spin or of a few.
// Vertex 0 keeps the spin 1.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "core/bit_function.h"
#include "core/random.h"
#include "feasible/tuning.h"

namespace feasible {

struct Term {
  int from, to;
  double weight;
};

// A quadratic function of the spins, as a matrix when that is small or dense, and else as lists of neighbours.
class Quadratic {
 public:
  Quadratic() = default;
  // A pair may come more than once.
  Quadratic(int size, double constant, std::vector<Term> terms);

  void reset(const std::vector<double>& spins);
  // `spin` is the vertex's new one.
  void flip(int v, double spin);
  // The work of a flip, in entries of the matrix and in neighbours.
  int64_t flipWork(int v) const { return matrix_.empty() ? kScanWork * (start_[v + 1] - start_[v]) : size_ / 2; }
  double weight(int u, int v) const { return matrix_.empty() ? search(u, v) : matrix_[size_t(u) * size_ + v]; }

  double value = 0;
  // A flip of v adds -2 * s_v * field[v].
  std::vector<double> field;
  // The usual size of that at a random point.
  double scale = 0;

 private:
  double search(int u, int v) const;
  void sortNeighbours();

  int size_ = 0;
  double constant_ = 0;
  std::vector<double> matrix_, weights_;
  std::vector<int> start_, neighbours_;
};

struct Row {
  double lower, upper, activity = 0;
  // The mean size of a flip's effect.
  double scale = 0;
  // Its entries.
  int begin = 0, end = 0;
  bool linear = true;
  // Whether it is a linear equality whose square is part of the State's `penalty`.
  bool squared = false;
  // For a one-hot row: exactly one of its entries has `side * s_v * field < 0`. Zero for other rows.
  int side = 0;

  double violation(double at) const { return std::max(0.0, std::max(lower - at, at - upper)); }
};

// A vertex in a row. Its flip adds -2 * s_v * field to the activity.
struct Entry {
  int vertex, row;
  double field;
};

class State {
 public:
  // With `merging`, rows on two vertices and the squares of linear equalities are summed into `penalty`, which makes a
  // flip cost the same however many of them there are.
  State(int size, const Terms& objective, const Rows& rows, bool merging);

  void reset(const std::vector<double>& point);
  void flip(int v);

  bool feasible() const { return violated == 0 && penalty.value < 0.5; }
  double gain(int v) const { return -2 * spins[v] * objective.field[v]; }
  double change(const Entry& entry) const { return -2 * spins[entry.vertex] * entry.field; }
  // What two flips add beyond their own gains (Anacleto, Meneses and Ravelo, 2020, Theorem 2).
  double joint(int u, int v) const { return 4 * spins[u] * spins[v] * objective.weight(u, v); }
  // The places in `entries` of a vertex, by increasing row.
  std::span<const int> column(int v) const {
    return {columns_.data() + columnStart_[v], columns_.data() + columnStart_[v + 1]};
  }

  // Calls `visit(row, change)` for each row of u or v, with the sum of the two flips' own changes to it.
  template <class Visit>
  void forEachRowOf(int u, int v, Visit visit) const {
    std::span<const int> a = column(u), b = column(v);
    for (size_t i = 0, j = 0; i < a.size() || j < b.size();) {
      int r = i < a.size() ? entries[a[i]].row : INT32_MAX, s = j < b.size() ? entries[b[j]].row : INT32_MAX;
      double sum = r <= s ? change(entries[a[i++]]) : 0;
      visit(std::min(r, s), s <= r ? sum + change(entries[b[j++]]) : sum);
    }
  }

  // Keeps the point if it is feasible and the best so far.
  bool record();
  // The same for the point that these flips lead to, which are then taken back. Zeros are skipped.
  bool recordAfter(std::initializer_list<int> flips);

  int size;
  std::vector<double> spins;
  Quadratic objective, penalty;
  // All but those on two vertices that were merged.
  std::vector<Row> rows;
  std::vector<Entry> entries;
  int violated = 0;
  std::vector<double> best;
  double bestValue = 0;
  // Counts what the State and the searches do, and so decides where a run pauses or ends.
  int64_t work = 0;
  // The work of reaching an entry at random.
  int64_t entryWork = kEntryWork;

 private:
  struct Link {
    int entry;
    double weight;
  };

  void addRow(const BitFunction& f, Row row);

  std::vector<int> columnStart_, columns_;
  // For each entry: its weight with vertex 0, and those with the row's other entries.
  std::vector<double> own_;
  std::vector<int> linkStart_;
  std::vector<Link> links_;
};

}  // namespace feasible
