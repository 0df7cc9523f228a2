#include "penalty/marks.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace {

// The block has so many rows more than the rank, lest its last pivots be small by chance.
constexpr int kSpareRows = 6;

// By the sizes of its terms, leaving out one vertex and its terms.
int heaviest(int size, Terms terms, int without) {
  std::vector<double> sums(size);
  for (size_t t = 0; t < terms.weight.size(); t++) {
    if (terms.from[t] == without || terms.to[t] == without) continue;
    sums[terms.from[t]] += std::fabs(terms.weight[t]), sums[terms.to[t]] += std::fabs(terms.weight[t]);
  }
  return int(std::max_element(sums.begin(), sums.end()) - sums.begin());
}

std::vector<double> columnOf(int size, Terms terms, int vertex) {
  std::vector<double> column(size);
  for (size_t t = 0; t < terms.weight.size(); t++) {
    if (terms.from[t] == vertex) column[terms.to[t]] = terms.weight[t];
    if (terms.to[t] == vertex) column[terms.from[t]] = terms.weight[t];
  }
  return column;
}

// The block's rows and columns are different vertices, so that it misses the diagonal, which is unknown.
double pivotShareOf(int size, Terms terms, const std::vector<int>& vertices, int rank) {
  const int side = rank + kSpareRows;
  if (int(vertices.size()) < 2 * side) return 0;
  std::vector<int> place(size, -1);
  for (int k = 0; k < 2 * side; k++) place[vertices[k * vertices.size() / (2 * side)]] = k;
  std::vector<double> block(side * side);
  for (size_t t = 0; t < terms.weight.size(); t++) {
    const int a = place[terms.from[t]], b = place[terms.to[t]];
    if (a >= 0 && b >= 0 && a % 2 != b % 2) block[(a % 2 ? a : b) / 2 * side + (a % 2 ? b : a) / 2] = terms.weight[t];
  }
  const auto bySize = [](double a, double b) { return std::fabs(a) < std::fabs(b); };
  double first = 0;
  for (int step = 0;; step++) {
    const int at = int(std::max_element(block.begin(), block.end(), bySize) - block.begin());
    const double pivot = block[at];
    if (pivot == 0) return 0;
    if (step == 0) first = pivot;
    if (step == rank) return std::fabs(pivot / first);
    const std::vector<double> before = block;
    for (int i = 0; i < side; i++) {
      for (int j = 0; j < side; j++)
        block[i * side + j] -= before[i * side + at % side] * before[at / side * side + j] / pivot;
    }
  }
}

}  // namespace

PenaltyMarks penaltyMarks(int size, Terms terms, int rank) {
  const bool hasFields = std::find(terms.from.begin(), terms.from.end(), 0) != terms.from.end();
  const int reference = hasFields ? 0 : heaviest(size, terms, 0);
  const std::vector<double> field = columnOf(size, terms, reference);
  std::vector<double> column = columnOf(size, terms, heaviest(size, terms, reference));
  column[reference] = 0;
  double fields = 0, couplings = 0, against = 0, all = 0, pairs = 0, inner = 0, squares = 0, columnSquares = 0;
  for (size_t t = 0; t < terms.weight.size(); t++) {
    const int u = terms.from[t], v = terms.to[t];
    const double w = terms.weight[t], pull = w * field[u] * field[v], product = column[u] * column[v];
    (u == reference || v == reference ? fields : couplings) += std::fabs(w);
    if (u == reference || v == reference) continue;
    all += w * w, against += w * w * ((pull < 0) - (pull > 0));
    if (product != 0) pairs++, inner -= w * product, squares += w * w, columnSquares += product * product;
  }
  if (all == 0) return {};
  PenaltyMarks marks{reference, fields / couplings, against / all};
  std::vector<int> neighbours;
  for (int v = 0; v < size; v++) {
    if (column[v] != 0) neighbours.push_back(v);
  }
  if (neighbours.size() < 4 || pairs == 0) return marks;
  marks.density = 2 * pairs / (double(neighbours.size()) * double(neighbours.size() - 1));
  marks.cosine = inner / std::sqrt(squares * columnSquares);
  marks.pivotShare = pivotShareOf(size, terms, neighbours, rank);
  return marks;
}
