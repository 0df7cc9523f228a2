#include "decomposition/columns.h"

#include <algorithm>
#include <bit>
#include <numeric>

Columns::Columns(int size, const Terms& objective, const Rows& rows, std::vector<Block> blocks, int64_t mostColumns)
    : words((size + 31) / 32), blocks_(std::move(blocks)), mostColumns_(mostColumns), place_(size, -1) {
  BitWriter inBits(size);
  for (int r = 0; r < rows.count(); r++) {
    const BitFunction& f = inBits(rows.row(r));
    if (f.bits.size() <= 3) readShortRow(f, wholeSide(rows.lower[r]), wholeSide(rows.upper[r]));
  }
  std::vector<int> counts(size);
  for (const Block& block : blocks_) {
    std::vector<int32_t> from, to;
    std::vector<double> weight;
    for (int t : block.terms)
      from.push_back(objective.from[t]), to.push_back(objective.to[t]), weight.push_back(objective.weight[t]);
    auto& conditions = conditions_.emplace_back();
    conditions.push_back({inBits({from, to, weight}), 1, 0});
    for (int r : block.rows) {
      const int64_t lower = wholeSide(rows.lower[r]), upper = wholeSide(rows.upper[r]);
      if (lower > -kNoSide) conditions.push_back({inBits(rows.row(r)), 1, lower});
      if (upper < kNoSide) conditions.push_back({inBits(rows.row(r)), -1, upper});
    }
    for (int v : block.vertices) counts[v]++;
  }
  if (*std::max_element(counts.begin(), counts.end()) > 1) slots_.assign(kFirstSlots, -1);
}

// Each point that the row forbids is a clause, in which all literals but one imply the opposite of the last.
void Columns::readShortRow(const BitFunction& f, int64_t lower, int64_t upper) {
  const int count = int(f.bits.size());
  for (int point = 0; count > 1 && point < 1 << count; point++) {
    int64_t value = f.constant;
    for (int k = 0; k < count; k++) value += (point >> k & 1) * f.linear[k];
    for (auto [a, b, weight] : f.products) value += (point >> a & point >> b & 1) * weight;
    if (lower <= value && value <= upper) continue;
    const auto literal = [&](int k) { return 2 * f.bits[k % count] + (point >> k % count & 1); };
    for (int k = 0; k < count; k++) implications_.push_back({literal(k + 1), literal(k + count - 1), literal(k) ^ 1});
  }
}

Columns::Function Columns::functionOf(const Condition& condition) const {
  const auto& [f, sign, side] = condition;
  const size_t n = length_;
  Function function{std::vector<int64_t>((n + 1) * (n + 1)), std::vector<int64_t>(n * n),
                    std::vector<int64_t>((n + 1) * n)};
  function.levels[n] = sign * (f.constant - side);
  for (size_t k = 0; k < f.bits.size(); k++) function.levels[place_[f.bits[k]]] = sign * f.linear[k];
  for (auto [a, b, weight] : f.products) {
    const int u = place_[f.bits[a]], v = place_[f.bits[b]];
    function.products[u * n + v] = function.products[v * n + u] += sign * weight;
  }
  for (size_t depth = n; depth--;) {
    for (size_t v = 0; v < n; v++)
      function.gains[depth * n + v] =
          function.gains[(depth + 1) * n + v] + std::max<int64_t>(0, function.products[depth * n + v]);
  }
  return function;
}

void Columns::open(int64_t& work) {
  const std::vector<int32_t>& vertices = blocks_[block_].vertices;
  length_ = int(vertices.size()), depth_ = 0, points_ = 0;
  std::fill(place_.begin(), place_.end(), -1);
  for (int k = 0; k < length_; k++) place_[vertices[k]] = k;
  functions_.clear();
  for (const Condition& condition : conditions_[block_]) functions_.push_back(functionOf(condition));

  std::vector<std::pair<int32_t, int32_t>> pairs;
  for (const auto [first, second, implied] : implications_) {
    if (place_[first >> 1] < 0 || place_[second >> 1] < 0) continue;
    const int a = 2 * place_[first >> 1] + (first & 1), b = 2 * place_[second >> 1] + (second & 1);
    pairs.emplace_back(std::max(a, b) * 2 * length_ + std::min(a, b), implied);
  }
  std::sort(pairs.begin(), pairs.end());
  impliedStart_.assign(4 * length_ * length_ + 1, 0), implied_.clear();
  for (const auto& [pair, implied] : pairs) impliedStart_[pair + 1]++, implied_.push_back(implied);
  std::partial_sum(impliedStart_.begin(), impliedStart_.end(), impliedStart_.begin());

  chosen_.assign(length_ + 1, -1), held_.assign(size_t(length_ + 1) * words, 0);
  covered_.assign(length_ + 1, Items(1) << block_);
  work += 2 * int64_t(implications_.size()) + 10 * int64_t(functions_.size()) * length_ * length_;
}

// Takes the literal that is chosen at this depth. False if no point has it.
bool Columns::descend() {
  const int d = depth_, n = length_, literal = chosen_[d];
  const Items covers = blocks_[block_].covers[literal];
  if (covered_[d] & covers) return false;
  covered_[d + 1] = covered_[d] | covers;

  const int64_t mask = -int64_t(literal & 1);
  for (Function& function : functions_) {
    const int64_t *before = &function.levels[d * (n + 1)], *products = &function.products[d * n];
    const int64_t* gains = function.gains.data() + (d + 1) * n;
    int64_t* after = &function.levels[(d + 1) * (n + 1)];
    after[n] = before[n] + (mask & before[d]);
    // Twice the termwise bound, in which two free bits each take half of a positive product.
    int64_t most = 2 * after[n];
    for (int v = d + 1; v < n; v++) {
      after[v] = before[v] + (mask & products[v]);
      most += std::max<int64_t>(0, 2 * after[v] + gains[v]);
    }
    if (most < 0 && &function != &functions_[0]) return false;
  }

  Word* held = &held_[size_t(d + 1) * words];
  std::copy_n(held - words, words, held);
  const auto hold = [held](int own) { held[own >> 6] |= Word(1) << (own & 63); };
  hold(2 * blocks_[block_].vertices[d] + (literal & 1));
  const int32_t* start = &impliedStart_[literal * 2 * n];
  for (int k = 0; k <= d; k++)
    for (int at = start[chosen_[k]]; at < start[chosen_[k] + 1]; at++) hold(implied_[at]);
  return std::none_of(held, held + words, clashes);
}

int32_t& Columns::slotOf(const Word* literals) {
  uint64_t hash = 0;
  for (int w = 0; w < words; w++) hash = (hash ^ hash >> 29 ^ literals[w]) * 0x9e3779b97f4a7c15u;
  for (hash >>= 32;; hash++) {
    int32_t& slot = slots_[hash & (slots_.size() - 1)];
    if (slot < 0 || std::equal(literals, literals + words, literalsOf(slot))) return slot;
  }
}

void Columns::record() {
  const Word* held = &held_[size_t(length_) * words];
  const int64_t value = functions_[0].levels.back();
  points_++;
  if (!slots_.empty()) {
    int32_t& slot = slotOf(held);
    if (slot >= 0) {
      if (items[slot] & covered_[length_]) isVoid[slot] = true;
      items[slot] |= covered_[length_], values[slot] += value, hasJoined_ = true;
      return;
    }
    slot = size();
  }
  items.push_back(covered_[length_]), values.push_back(value), isVoid.push_back(false);
  literals_.insert(literals_.end(), held, held + words);
  if (slots_.empty() || 2 * items.size() <= slots_.size()) return;
  slots_.assign(4 * slots_.size(), -1);
  for (int column = 0; column < size(); column++) slotOf(literalsOf(column)) = column;
}

Columns::Status Columns::list(int64_t& work, int64_t until) {
  while (work < until) {
    if (depth_ < 0) {
      if (block_ >= 0 && blocks_[block_].mustJoin && !hasJoined_) return kRefused;
      if (++block_ == int(blocks_.size())) return slots_ = {}, kListed;
      open(work);
    } else if (depth_ == length_) {
      record(), depth_--, work += kPointWork;
      if (size() > mostColumns_ || points_ > mostColumns_ / 2) return kRefused;
    } else if (chosen_[depth_] == 2 * depth_ + 1) {
      chosen_[depth_--] = -1;
    } else {
      chosen_[depth_] = std::max(2 * depth_, chosen_[depth_] + 1);
      work += words + 2 * depth_ + int64_t(functions_.size()) * (4 + length_ - depth_);
      depth_ += descend();
    }
  }
  return kPaused;
}

void Columns::addSlack(int item) {
  items.push_back(Items(1) << item), values.push_back(0), isVoid.push_back(false);
  literals_.resize(literals_.size() + words);
}
