#include "algebra/envelope.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "algebra/cholesky.h"
#include "core/parallel.h"

// A row with this many times the mean number of entries goes last, since it would bring all its neighbours to the
// front.
constexpr int kLongRow = 5;

// Appends the unseen vertices that `root` reaches, breadth first.
static void visitFrom(const SparseMatrix<double>& M, int root, std::vector<bool>& seen, std::vector<int32_t>& order) {
  seen[root] = true, order.push_back(root);
  for (size_t next = order.size() - 1; next < order.size(); next++) {
    const size_t from = order.size();
    for (int at = M.start[order[next]]; at < M.start[order[next] + 1]; at++) {
      if (!seen[M.column[at]]) seen[M.column[at]] = true, order.push_back(M.column[at]);
    }
    std::stable_sort(order.begin() + from, order.end(), [&](int a, int b) { return M.degree(a) < M.degree(b); });
  }
}

void Envelope::analyse(const SparseMatrix<double>& M) {
  const int n = M.size(), panels = (n + kPanelRows - 1) / kPanelRows;
  std::vector<bool> seen(n);
  std::vector<int32_t> order;
  for (int v = 0; v < n; v++) {
    if (int64_t(M.degree(v)) * n > kLongRow * int64_t(M.value.size())) seen[v] = true, order.push_back(v);
  }
  for (int v = 0; v < n; v++) {
    if (seen[v]) continue;
    // A first pass finds a vertex on the component's rim.
    const size_t before = order.size();
    visitFrom(M, v, seen, order);
    const int rim = order.back();
    for (; order.size() > before; order.pop_back()) seen[order.back()] = false;
    visitFrom(M, rim, seen, order);
  }
  position.resize(n), firstPanel.resize(panels), offset.resize(panels);
  for (int k = 0; k < n; k++) position[order[k]] = n - 1 - k;
  std::iota(firstPanel.begin(), firstPanel.end(), 0);
  for (int v = 0; v < n; v++) {
    int32_t& first = firstPanel[position[v] / kPanelRows];
    for (int at = M.start[v]; at < M.start[v + 1]; at++) first = std::min(first, position[M.column[at]] / kPanelRows);
  }
  length = 0, holds = false;
  for (int p = 0; p < panels; p++) {
    offset[p] = length - int64_t(firstPanel[p]) * kTileEntries;
    length = offset[p] + int64_t(p + 1) * kTileEntries;
  }
}

void Envelope::begin(const SparseMatrix<double>& M, std::span<const double> diagonal) {
  L.assign(length, 0), done = 0, holds = true;
  auto entry = [&](int i, int j) -> double& { return L[offset[i / kPanelRows] + j * kPanelRows + i % kPanelRows]; };
  for (int v = 0; v < M.size(); v++) {
    const int i = position[v];
    entry(i, i) = diagonal[v];
    for (int at = M.start[v]; at < M.start[v + 1]; at++) {
      if (position[M.column[at]] < i) entry(i, position[M.column[at]]) = -M.value[at];
    }
  }
  for (int i = M.size(); i % kPanelRows != 0; i++) entry(i, i) = 1;
}

// A panel of columns at a time: its tile on the diagonal, and then each tile under that.
Envelope::State Envelope::advance(double most) {
  const CholeskyKernels& kernels = choleskyKernelsNow();
  const int panels = int(firstPanel.size());
  auto tile = [&](int p, int q) { return &L[offset[p] + int64_t(q) * kTileEntries]; };
  auto reduce = [&](int p) {
    const int first = std::max(firstPanel[p], firstPanel[done]);
    kernels.reducePanel(tile(p, first), tile(done, first), (done - first) * kPanelRows);
  };
  std::vector<int32_t> below;
  for (double spent = 0; holds && done < panels; done++) {
    if (spent > most) return State::kPaused;
    double reciprocals[kPanelRows];
    reduce(done);
    holds = kernels.factorTile(tile(done, done), reciprocals);
    below.clear();
    for (int p = done + 1; holds && p < panels; p++) {
      if (firstPanel[p] > done) continue;
      below.push_back(p);
      spent += double(done + 1 - std::max(firstPanel[p], firstPanel[done])) * kTileEntries * kPanelRows;
    }
    forEachChunk(int(below.size()) * kPanelRows, int(below.size()), [&](int k) {
      reduce(below[k]);
      kernels.solveTile(tile(below[k], done), tile(done, done), reciprocals);
    });
  }
  return holds ? State::kFactored : State::kFailed;
}

// Entry by entry, that difference is at most (n + 4) u |L||L'| to first order, where u is the unit roundoff, in
// whichever order the sums are taken (Higham, 2002, theorem 10.3; three roundings are added for the pivot's
// reciprocal). Twice that covers the higher orders, and the rounding of these sums.
std::vector<double> Envelope::errors() const {
  const int panels = int(firstPanel.size()), rows = panels * kPanelRows;
  if (!holds || done < panels) return {};
  auto forEachColumn = [&](auto task) {
    for (int p = 0; p < panels; p++) {
      for (int c = firstPanel[p] * kPanelRows; c < (p + 1) * kPanelRows; c++)
        task(p, c, &L[offset[p] + c * kPanelRows]);
    }
  };
  std::vector<double> columnSums(rows), rowSums(rows), bounds(position.size());
  forEachColumn([&](int, int c, const double* entries) {
    double sum = 0;
    for (int r = 0; r < kPanelRows; r++) sum += std::fabs(entries[r]);
    columnSums[c] += sum;
  });
  forEachColumn([&](int p, int c, const double* entries) {
    for (int r = 0; r < kPanelRows; r++) rowSums[p * kPanelRows + r] += std::fabs(entries[r]) * columnSums[c];
  });
  for (size_t v = 0; v < bounds.size(); v++) bounds[v] = 0x1p-52 * (rows + 4) * rowSums[position[v]];
  return bounds;
}
