#include "feasible/state.h"

#include <bit>
#include <cmath>
#include <numeric>

namespace feasible {

Quadratic::Quadratic(int size, double constant, std::vector<Term> terms)
    : field(size), size_(size), constant_(constant), start_(size + 1) {
  std::vector<double> squares(size);
  for (auto [u, v, w] : terms) squares[u] += w * w, squares[v] += w * w;
  for (int v = 1; v < size; v++) scale += 2 * std::sqrt(squares[v]) / (size - 1);
  if (terms.size() > size_t(size) * size / (size <= kSmallSize ? kSmallSparsity : kLargeSparsity)) {
    matrix_.resize(size_t(size) * size);
    for (auto [u, v, w] : terms) matrix_[size_t(u) * size + v] = matrix_[size_t(v) * size + u] += w;
    return;
  }
  auto before = [](const Term& a, const Term& b) { return a.from != b.from ? a.from < b.from : a.to < b.to; };
  for (Term& term : terms) term = {std::min(term.from, term.to), std::max(term.from, term.to), term.weight};
  for (auto [u, v, w] : terms) start_[u + 1]++, start_[v + 1]++;
  std::partial_sum(start_.begin(), start_.end(), start_.begin());
  neighbours_.resize(2 * terms.size());
  weights_.resize(2 * terms.size());
  std::vector<int> next = start_;
  for (auto [u, v, w] : terms) {
    neighbours_[next[u]] = v, weights_[next[u]++] = w;
    neighbours_[next[v]] = u, weights_[next[v]++] = w;
  }
  if (!std::is_sorted(terms.begin(), terms.end(), before)) sortNeighbours();
}

void Quadratic::sortNeighbours() {
  std::vector<std::pair<int, double>> list;
  for (int u = 0; u < size_; u++) {
    list.clear();
    for (int k = start_[u]; k < start_[u + 1]; k++) list.emplace_back(neighbours_[k], weights_[k]);
    std::sort(list.begin(), list.end());
    for (int k = start_[u]; auto [v, w] : list) neighbours_[k] = v, weights_[k++] = w;
  }
}

double Quadratic::search(int u, int v) const {
  auto end = neighbours_.begin() + start_[u + 1];
  double sum = 0;
  for (auto at = std::lower_bound(neighbours_.begin() + start_[u], end, v); at != end && *at == v; at++) {
    sum += weights_[at - neighbours_.begin()];
  }
  return sum;
}

void Quadratic::reset(const std::vector<double>& spins) {
  std::fill(field.begin(), field.end(), 0);
  for (int v = 0; v < size_; v++) flip(v, spins[v] / 2);
  value = constant_ + std::inner_product(spins.begin(), spins.end(), field.begin(), 0.0) / 2;
}

void Quadratic::flip(int v, double spin) {
  double step = 2 * spin, *__restrict out = field.data();
  value += step * out[v];
  for (int k = start_[v]; k < start_[v + 1]; k++) out[neighbours_[k]] += step * weights_[k];
  if (matrix_.empty()) return;
  const double* __restrict row = &matrix_[size_t(v) * size_];
  int u = 0;
  for (; u + 4 <= size_; u += 4) {
    double a = out[u] + step * row[u], b = out[u + 1] + step * row[u + 1];
    double c = out[u + 2] + step * row[u + 2], d = out[u + 3] + step * row[u + 3];
    out[u] = a, out[u + 1] = b, out[u + 2] = c, out[u + 3] = d;
  }
  for (; u < size_; u++) out[u] += step * row[u];
}

// Adds the function that is 1 where a row on at most two vertices is violated, and 0 elsewhere.
static void addIndicator(const BitFunction& f, const Row& row, double& constant, std::vector<Term>& terms) {
  int count = int(f.bits.size());
  for (int point = 0; point < 1 << count; point++) {
    int64_t activity = f.constant;
    for (int k = 0; k < count; k++) activity += (point >> k & 1) * f.linear[k];
    for (const auto& product : f.products) activity += (point == 3) * product.weight;
    if (row.violation(double(activity)) == 0) continue;
    double share = 1.0 / (1 << count), signs[2] = {point & 1 ? -1.0 : 1.0, point & 2 ? -1.0 : 1.0};
    constant += share;
    for (int k = 0; k < count; k++) terms.push_back({0, f.bits[k], share * signs[k]});
    if (count == 2) terms.push_back({f.bits[0], f.bits[1], share * signs[0] * signs[1]});
  }
}

// Adds the square of a linear equality's residual, in units of its scale.
static void addSquare(const Terms& sum, const Row& row, double& constant, std::vector<Term>& terms) {
  double unit = 1 / (row.scale * row.scale);
  constant += unit * row.lower * row.lower;
  for (size_t t = 0; t < sum.weight.size(); t++) {
    double w = unit * sum.weight[t];
    constant += w * sum.weight[t];
    terms.push_back({0, sum.to[t], -2 * w * row.lower});
    for (size_t k = 0; k < t; k++) {
      if (sum.to[k] != sum.to[t]) terms.push_back({sum.to[k], sum.to[t], 2 * w * sum.weight[k]});
    }
  }
}

// See Row::side.
static int oneHotSide(const Terms& sum, const Row& row) {
  if (!row.linear || row.lower != row.upper || sum.weight.size() < 3) return 0;
  double unit = std::abs(sum.weight[0]);
  for (double w : sum.weight) {
    if (std::abs(w) != unit) return 0;
  }
  return std::abs(row.lower) != unit * double(sum.weight.size() - 2) ? 0 : row.lower > 0 ? 1 : -1;
}

State::State(int size, const Terms& goal, const Rows& given, bool merging)
    : size(size), columnStart_(size + 1), linkStart_(1) {
  std::vector<Term> terms(goal.weight.size());
  for (size_t t = 0; t < terms.size(); t++) terms[t] = {goal.from[t], goal.to[t], goal.weight[t]};
  objective = Quadratic(size, 0, std::move(terms));
  std::vector<Term> penaltyTerms;
  double constant = 0;
  BitWriter inBits(size);
  const size_t expected = given.terms.weight.size();
  rows.reserve(given.count()), entries.reserve(expected), own_.reserve(expected), linkStart_.reserve(expected + 1);
  for (int r = 0; r < given.count(); r++) {
    Terms sum = given.row(r);
    const BitFunction& f = inBits(sum);
    Row row{given.lower[r], given.upper[r]};
    if (f.bits.empty() || (merging && f.bits.size() <= 2)) {
      addIndicator(f, row, constant, penaltyTerms);
      continue;
    }
    // A side that no point reaches is brought near, so that penalties stay finite.
    double l1Norm = 0;
    for (double w : sum.weight) l1Norm += std::abs(w);
    row.lower = std::min(row.lower, l1Norm + 1);
    row.upper = std::max(row.upper, -l1Norm - 1);
    row.linear = f.products.empty();
    row.scale = (row.linear ? 2 : 4) * l1Norm / double(sum.weight.size());
    row.side = oneHotSide(sum, row);
    row.squared = merging && row.linear && row.lower == row.upper && std::isfinite(row.lower) && row.side == 0 &&
                  penaltyTerms.size() + f.bits.size() * f.bits.size() / 2 <= kMostSquaredTerms;
    if (row.squared) addSquare(sum, row, constant, penaltyTerms);
    addRow(f, row);
  }
  penalty = Quadratic(size, constant, std::move(penaltyTerms));
  for (const Entry& entry : entries) columnStart_[entry.vertex + 1]++;
  std::partial_sum(columnStart_.begin(), columnStart_.end(), columnStart_.begin());
  columns_.resize(entries.size());
  std::vector<int> next = columnStart_;
  for (int e = 0; e < int(entries.size()); e++) columns_[next[entries[e].vertex]++] = e;
  entryWork += kUncachedWork * std::bit_width((size + rows.size() / 8) / kCachedVertices);
}

void State::addRow(const BitFunction& f, Row row) {
  row.begin = int(entries.size());
  row.end = row.begin + int(f.bits.size());
  std::vector<int> next(f.products.empty() ? 0 : f.bits.size());
  for (const auto& product : f.products) next[product.a]++, next[product.b]++;
  for (size_t k = 0; k < f.bits.size(); k++) {
    entries.push_back({f.bits[k], int(rows.size()), 0});
    own_.push_back(double(f.linear[k] / -2));
    linkStart_.push_back(linkStart_.back() + (next.empty() ? 0 : next[k]));
    if (!next.empty()) next[k] = linkStart_[row.begin + k];
  }
  links_.resize(linkStart_.back());
  for (auto [a, b, weight] : f.products) {
    double w = double(weight / 4);
    links_[next[a]++] = {row.begin + b, w};
    links_[next[b]++] = {row.begin + a, w};
    own_[row.begin + a] -= w;
    own_[row.begin + b] -= w;
  }
  rows.push_back(row);
}

void State::reset(const std::vector<double>& point) {
  spins = point;
  objective.reset(spins);
  penalty.reset(spins);
  for (int v = 0; v < size; v++) work += entryWork + objective.flipWork(v) + penalty.flipWork(v);
  work += kEntryWork * entries.size() + kScanWork * links_.size();
  violated = 0;
  for (Row& row : rows) {
    row.activity = 0;
    for (int e = row.begin; e < row.end; e++) {
      double others = 0;
      for (int k = linkStart_[e]; k < linkStart_[e + 1]; k++)
        others += links_[k].weight * spins[entries[links_[k].entry].vertex];
      entries[e].field = own_[e] + others;
      row.activity += spins[entries[e].vertex] * (own_[e] + others / 2);
    }
    violated += row.violation(row.activity) > 0;
  }
}

void State::flip(int v) {
  double spin = spins[v] = -spins[v];
  objective.flip(v, spin);
  penalty.flip(v, spin);
  int64_t links = 0;
  for (int e : column(v)) {
    Row& row = rows[entries[e].row];
    violated -= row.violation(row.activity) > 0;
    row.activity += 2 * spin * entries[e].field;
    violated += row.violation(row.activity) > 0;
    for (int k = linkStart_[e]; k < linkStart_[e + 1]; k++)
      entries[links_[k].entry].field += 2 * spin * links_[k].weight;
    links += linkStart_[e + 1] - linkStart_[e];
  }
  work += entryWork * (1 + column(v).size()) + kScanWork * links + objective.flipWork(v) + penalty.flipWork(v);
}

bool State::record() {
  if (objective.value <= bestValue || !feasible()) return false;
  best = spins;
  work += size / 2;
  bestValue = objective.value;
  return true;
}

bool State::recordAfter(std::initializer_list<int> flips) {
  auto flipAll = [&] {
    for (int v : flips) {
      if (v != 0) flip(v);
    }
  };
  flipAll();
  bool better = record();
  flipAll();
  return better;
}

}  // namespace feasible
