#include "enumeration/propagator.h"

#include <algorithm>
#include <cstdlib>

// Added to the slack of an at-least-one row for each literal that meets it.
constexpr int64_t kMet = int64_t(1) << 24;

Propagator::Propagator(int size, const Rows& rows)
    : words_((size + 31) / 32),
      held_(words_),
      watched_(words_),
      implied_(2 * size),
      watches_(2 * size),
      quadraticsOf_(size),
      importance_(size),
      queue_(2 * size) {
  // Vertex 0, and the padding of the last word, are bits fixed to 0.
  held_[0] = 1;
  for (int v = size; v < 32 * words_; v++) held_[v >> 5] |= Word(1) << (2 * v & 63);
  BitWriter inBits(size);
  for (int r = 0; r < rows.count(); r++) {
    const BitFunction& f = inBits(rows.row(r));
    int64_t lower = wholeSide(rows.lower[r]), upper = wholeSide(rows.upper[r]);
    if (f.bits.size() <= 2) {
      addSmallRow(f, lower, upper);
    } else if (f.products.empty()) {
      addSide(f, 1, upper);
      addSide(f, -1, -lower);
    } else if (!addForbiddenProducts(f, lower, upper)) {
      for (int v : f.bits) quadraticsOf_[v].push_back(int(quadratics_.size())), importance_[v] += 1.0 / f.bits.size();
      quadratics_.push_back({f, lower, upper, false});
    }
  }
  for (int literal = 2; literal < 2 * size; literal++) {
    if (implied_[literal].empty() && watches_[literal].empty() && quadraticsOf_[literal >> 1].empty()) continue;
    watched_[literal >> 6] |= Word(1) << (literal & 63);
  }
  work = kRowSetUpWork * rows.count() + kTermSetUpWork * rows.terms.weight.size() + kBitSetUpWork * size;
}

Propagator::Word* Propagator::impliedBy(int literal) {
  implied_[literal].resize(words_);
  return implied_[literal].data();
}

void Propagator::forbid(int a, int b) {
  impliedBy(a)[b >> 6] |= Word(1) << ((b ^ 1) & 63);
  impliedBy(b)[a >> 6] |= Word(1) << ((a ^ 1) & 63);
  for (int literal : {a, b}) importance_[literal >> 1] += 1.0 / importance_.size();
}

// Once one of its two bits is fixed, the row's activities are its two remaining values.
void Propagator::addSmallRow(const BitFunction& f, int64_t lower, int64_t upper) {
  int count = int(f.bits.size());
  int64_t linear[2] = {count > 0 ? f.linear[0] : 0, count > 1 ? f.linear[1] : 0}, product = 0;
  for (const auto& term : f.products) product += term.weight;
  auto misses = [&](int64_t a, int64_t b) { return std::min(a, b) > upper || std::max(a, b) < lower; };
  if (count == 0 && misses(f.constant, f.constant)) violated_ = true;
  for (int k = 0; k < count; k++) {
    for (int bit : {0, 1}) {
      int literal = 2 * f.bits[k] + bit;
      int64_t value[2] = {f.constant + bit * linear[k], f.constant + bit * (linear[k] + product) + linear[1 - k]};
      if (misses(value[0], value[1])) units_.push_back(literal ^ 1);
      if (k == 0 && count == 2) {
        for (int other : {0, 1}) {
          if (misses(value[other], value[other])) forbid(literal, 2 * f.bits[1] + other);
        }
      }
    }
  }
}

// sign * f <= limit, for a linear f.
void Propagator::addSide(const BitFunction& f, int sign, int64_t limit) {
  int64_t slack = limit - sign * f.constant, total = 0;
  for (int64_t a : f.linear) slack -= std::min<int64_t>(0, sign * a), total += std::abs(a);
  if (slack < 0) violated_ = true;
  if (slack < 0 || total <= slack) return;
  int begin = int(uses_.size()), side = int(sides_.size());
  for (size_t k = 0; k < f.bits.size(); k++) {
    uses_.push_back({2 * f.bits[k] + (sign * f.linear[k] > 0), std::abs(f.linear[k])});
  }
  std::span<Use> uses(uses_.begin() + begin, uses_.end());
  std::sort(uses.begin(), uses.end(),
            [](Use a, Use b) { return a.amount != b.amount ? a.amount > b.amount : a.literal < b.literal; });
  for (Use use : uses) importance_[use.literal >> 1] += double(use.amount) / double(total);
  int64_t least = uses.back().amount;
  bool atMostOne = uses[0].amount <= slack && least + uses[uses.size() - 2].amount > slack;
  if (atMostOne) {
    std::vector<Word> opposites(words_);
    for (Use use : uses) opposites[use.literal >> 6] |= Word(1) << ((use.literal ^ 1) & 63);
    for (Use use : uses) {
      Word *implied = impliedBy(use.literal), own = Word(1) << ((use.literal ^ 1) & 63);
      for (int w = 0; w < words_; w++) implied[w] |= opposites[w] & ~(w == use.literal >> 6 ? own : 0);
    }
    uses_.resize(begin);
    return;
  }
  bool atLeastOne = total - least <= slack;
  if (atLeastOne) {
    slack = int64_t(uses.size()) - 1;
    clauses_.push_back(side);
    for (Use& use : uses) use.amount = 1, watches_[use.literal ^ 1].push_back({side, -kMet});
  }
  for (Use use : uses) watches_[use.literal].push_back({side, use.amount});
  sides_.push_back({begin, int(uses_.size()), uses[0].amount, 1});
  slack_.push_back(Word(slack));
}

// A sum of products of one sign, any of which alone would violate the row.
bool Propagator::addForbiddenProducts(const BitFunction& f, int64_t lower, int64_t upper) {
  if (f.constant < lower || f.constant > upper) return false;
  for (int64_t a : f.linear) {
    if (a != 0) return false;
  }
  bool positive = f.products[0].weight > 0;
  for (const auto& term : f.products) {
    if (positive ? f.constant + term.weight <= upper : f.constant + term.weight >= lower) return false;
  }
  for (const auto& term : f.products) forbid(2 * f.bits[term.a] + 1, 2 * f.bits[term.b] + 1);
  return true;
}

bool Propagator::set(int literal) {
  if (!isFree(literal >> 1)) return holds(literal);
  Word bit = Word(1) << (literal & 63);
  store(held_[literal >> 6], held_[literal >> 6] | bit);
  if (watched_[literal >> 6] & bit) queue_[queued_++] = literal;
  return true;
}

bool Propagator::follow(int literal) {
  const std::vector<Word>& implied = implied_[literal];
  work += kFollowWork + kImpliedWordWork * implied.size() + kWatchWork * watches_[literal].size() +
          quadraticsOf_[literal >> 1].size();
  for (int w = 0; w < int(implied.size()); w++) {
    Word fresh = implied[w] & ~held_[w], all = held_[w] | fresh;
    if (!fresh) continue;
    if (all & all >> 1 & kZeros) return false;
    store(held_[w], all);
    forEachLiteral(w, fresh & watched_[w], [&](int next) { queue_[queued_++] = next; });
  }
  for (auto [side, amount] : watches_[literal]) {
    int64_t slack = int64_t(slack_[side]) - amount;
    store(slack_[side], Word(slack));
    if (slack < sides_[side].largest && !tighten(side)) return false;
  }
  for (int r : quadraticsOf_[literal >> 1]) {
    if (!quadratics_[r].stale) quadratics_[r].stale = true, stale_.push_back(r);
  }
  return true;
}

bool Propagator::tighten(int side) {
  int64_t slack = int64_t(slack_[side]);
  if (slack < 0) return sides_[side].failures++, false;
  int k = sides_[side].begin;
  for (; k < sides_[side].end && uses_[k].amount > slack; k++) {
    if (isFree(uses_[k].literal >> 1)) set(uses_[k].literal ^ 1);
  }
  work += kWatchWork + k - sides_[side].begin;
  return true;
}

// sign * f <= limit. The cost of a literal is what it would add to the least activity.
bool Propagator::revise(const Quadratic& row, int sign, int64_t limit) {
  if (limit >= kNoSide) return true;
  const BitFunction& f = row.f;
  int count = int(f.bits.size());
  auto below = [](int64_t a) { return std::min<int64_t>(a, 0); };
  work += kReviseWork + kReviseTermWork * (count + f.products.size());
  linear_.resize(count);
  cost_.assign(2 * count, 0);
  live_.clear();
  for (int k = 0; k < count; k++) linear_[k] = sign * f.linear[k];
  int64_t slack = limit - sign * f.constant;
  for (auto [a, b, weight] : f.products) {
    if (holds(2 * f.bits[a]) || holds(2 * f.bits[b])) continue;
    if (!isFree(f.bits[a]))
      linear_[b] += sign * weight;
    else if (!isFree(f.bits[b]))
      linear_[a] += sign * weight;
    else
      live_.push_back({a, b, sign * weight});
  }
  for (auto [a, b, q] : live_) {
    slack -= below(q);
    cost_[2 * a] -= below(q);
    cost_[2 * b] -= below(q);
    cost_[2 * a + 1] += below(linear_[b] + q) - below(linear_[b]) - below(q);
    cost_[2 * b + 1] += below(linear_[a] + q) - below(linear_[a]) - below(q);
  }
  for (int k = 0; k < count; k++)
    slack -= isFree(f.bits[k]) ? below(linear_[k]) : holds(2 * f.bits[k]) ? 0 : linear_[k];
  if (slack < 0) return false;
  for (int k = 0; k < count; k++) {
    if (!isFree(f.bits[k])) continue;
    if (cost_[2 * k] - below(linear_[k]) > slack) set(2 * f.bits[k] + 1);
    if (cost_[2 * k + 1] + std::max<int64_t>(linear_[k], 0) > slack && !set(2 * f.bits[k])) return false;
  }
  return true;
}

// Quadratic rows cost the most, so they wait until nothing else follows.
Propagator::Status Propagator::settle() {
  bool fine = true;
  for (const int64_t pause = work + kPropagationSlice; fine;) {
    if (work >= pause) return kPaused;
    if (followed_ < queued_) {
      fine = follow(queue_[followed_++]);
    } else if (!stale_.empty()) {
      Quadratic& row = quadratics_[stale_.back()];
      stale_.pop_back();
      row.stale = false;
      fine = revise(row, 1, row.upper) && revise(row, -1, -row.lower);
    } else {
      break;
    }
  }
  for (int r : stale_) quadratics_[r].stale = false;
  stale_.clear();
  queued_ = followed_ = 0;
  return fine ? kSettled : kViolated;
}

bool Propagator::start() {
  if (violated_) return false;
  for (int literal : units_) {
    if (!set(literal)) return false;
  }
  for (int side = 0; side < int(sides_.size()); side++) tighten(side);
  for (int r = 0; r < int(quadratics_.size()); r++) quadratics_[r].stale = true, stale_.push_back(r);
  return true;
}

std::span<const Propagator::Use> Propagator::tightestChoice(int& choices) {
  const Side* best = nullptr;
  work += clauses_.size();
  for (int side : clauses_) {
    int64_t count = int64_t(slack_[side]) + 1;
    if (count > kMet / 2 || (best && count * best->failures >= choices * sides_[side].failures)) continue;
    best = &sides_[side];
    choices = int(count);
  }
  if (!best) return {};
  return {uses_.begin() + best->begin, uses_.begin() + best->end};
}
