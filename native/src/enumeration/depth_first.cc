#include "enumeration/depth_first.h"

#include <algorithm>
#include <cstdlib>

DepthFirst::DepthFirst(int size, int64_t constant, std::span<const double> weights, const Rows& rows, bool tracing)
    : size_(size), tracing_(tracing), rows_(size, rows), relevant_(rows_.words()), levels_(size + 1), free_(size) {
  Level& root = levels_[0];
  root = {constant, std::vector<int64_t>(size), std::vector<int64_t>(size), std::vector<Word>(rows_.words())};
  int64_t largestGain = 1;
  for (int v = 1; v < size; v++) {
    int64_t positive = 0;
    for (int u = 0; u < size; u++) {
      int64_t w = int64_t(weights[size_t(v) * size + u]);
      if (w == 0 || u == v) continue;
      root.linear[v] -= 2 * w;
      if (u < v) root.constant += w;
      if (u == 0) continue;
      products_.resize(size_t(size) * size);
      products_[size_t(v) * size + u] = 4 * w;
      positive += std::max<int64_t>(0, 4 * w);
    }
    root.gainBound[v] = root.linear[v] + positive / 2;
    relevant_[v >> 5] |= Word(positive > 0 ? 3 : 2) << (2 * v & 63);
    largestGain = std::max(largestGain, std::abs(root.gainBound[v]));
  }
  // The rows and the objective get the same say in the choice of a bit.
  importance_ = rows_.importance();
  double most = *std::max_element(importance_.begin(), importance_.end());
  for (double& importance : importance_) importance *= most > 0 ? double(largestGain) / most : 0;
  rows_.work += kEntrySetUpWork * size * size;
  if (!tracing && cover_.emplace(size, rows_).isEmpty()) cover_.reset();
}

// Brings the objective up to date with the bits fixed since `before`, which may be `after` itself. Lists the free bits,
// and returns the termwise bound.
int64_t DepthFirst::substitute(const Level& before, Level& after) {
  int words = rows_.words(), count = 0, *free = free_.data();
  for (int w = 0; w < words; w++)
    forEachLiteral(w, rows_.freeIn(w), [&](int literal) { free[count++] = literal >> 1; });
  int open = count;
  // Bits newly set to 1 follow the free ones in the list until their turn, since each changes the others' coefficients.
  for (int w = 0; w < words; w++) {
    Word ones = rows_.held(w) & ~before.held[w] & ~Propagator::kZeros;
    forEachLiteral(w, ones, [&](int literal) { free[open++] = literal >> 1; });
  }
  bool linearOnly = products_.empty();
  if (after.held.empty()) {
    after.held.resize(words);
    if (!linearOnly) after.linear.resize(size_), after.gainBound.resize(size_);
  }
  Level& own = linearOnly ? levels_[0] : after;
  int64_t *linear = own.linear.data(), *gainBound = own.gainBound.data(), constant = before.constant, passes = 2;
  if (!linearOnly && &before != &after) {
    for (int k = 0; k < open; k++)
      linear[free[k]] = before.linear[free[k]], gainBound[free[k]] = before.gainBound[free[k]];
  }
  while (open > count) {
    int u = free[--open];
    constant += linear[u];
    if (linearOnly) continue;
    const int64_t* q = &products_[size_t(u) * size_];
    for (int k = 0; k < open; k++) {
      int v = free[k];
      linear[v] += q[v];
      gainBound[v] += std::min(q[v], q[v] >> 1);
    }
    passes += 2;
  }
  for (int w = 0; w < words; w++) {
    forEachLiteral(w, rows_.held(w) & ~before.held[w] & relevant_[w] & Propagator::kZeros, [&](int literal) {
      const int64_t* q = &products_[size_t(literal >> 1) * size_];
      for (int k = 0; k < count; k++) gainBound[free[k]] -= std::max<int64_t>(0, q[free[k]] >> 1);
      passes++;
    });
    after.held[w] = rows_.held(w);
  }
  after.constant = constant;
  for (int k = 0; k < count; k++) constant += std::max<int64_t>(0, gainBound[free[k]]);
  freeCount_ = count;
  rows_.work += kLevelWordWork * words + passes * count;
  return constant;
}

// The termwise bound takes each free bit at its better value, though two such literals may be in conflict. Returns a
// bound that allows for that if it is under the target, and else the termwise one.
int64_t DepthFirst::coverConflicts(const Level& level, int64_t termwise, int64_t target) {
  uncovered_ = 0;
  if (!cover_ || termwise < target) return termwise;
  const int64_t* gainBound = (products_.empty() ? levels_[0] : level).gainBound.data();
  int64_t without = termwise;
  for (int k = 0; k < freeCount_; k++) {
    const int64_t gain = gainBound[free_[k]];
    if (gain != 0 && cover_->add(2 * free_[k] + (gain > 0), std::abs(gain))) without -= std::abs(gain);
  }
  rows_.work += freeCount_;
  const auto [gain, literal] = cover_->cover(target - without);
  if (without + gain < target) return without + gain;
  if (without < target) uncovered_ = literal;
  return termwise;
}

// The most promising way to meet the tightest at-least-one row. With none left, a literal that kept the cover from
// closing the node, or the bit that matters most.
int DepthFirst::choose(const Level& level, int& choices) {
  const int64_t* gainBound = (products_.empty() ? levels_[0] : level).gainBound.data();
  int best = 0;
  int64_t mostGain = 0;
  auto uses = rows_.tightestChoice(choices);
  for (auto use : uses) {
    int v = use.literal >> 1;
    int64_t gain = use.literal & 1 ? -gainBound[v] : gainBound[v];
    if (rows_.isFree(v) && (best == 0 || gain > mostGain)) best = use.literal ^ 1, mostGain = gain;
  }
  rows_.work += best ? uses.size() : 2 * freeCount_;
  if (best || uncovered_) return best ? best : uncovered_;
  double most = -1;
  for (int k = 0; k < freeCount_; k++) {
    double score = double(std::abs(gainBound[free_[k]])) + importance_[free_[k]];
    if (score > most) best = free_[k], most = score;
  }
  return 2 * best + (gainBound[best] > 0);
}

// The choices of a row share a node evenly. Elsewhere a subtree is taken to grow with a power of its free bits,
// and the second branch is taken to force nothing.
void DepthFirst::weighFirstBranch(Branching& branching) {
  double ratio = double(freeCount_) / (branching.freeCount - 1), odds = ratio;
  for (int k = 1; k < kSubtreePower; k++) odds *= ratio;
  share_ = branching.share * (branching.choices > 0 ? 1.0 / branching.choices : odds / (1 + odds));
  branching.rest = branching.share - share_;
}

DepthFirst::Status DepthFirst::run(int64_t target, int64_t limit) {
  while (!complete_) {
    if (nodes > 0 && rows_.work >= limit) return kPaused;
    if (!propagating_) nodes++, rows_.work += kNodeWork;
    const bool entered = propagating_ || (next_ == 0 ? rows_.start() : rows_.assume(next_));
    const Propagator::Status status = entered ? rows_.settle() : Propagator::kViolated;
    propagating_ = status == Propagator::kPaused;
    if (propagating_) continue;
    // A second branch is the last use of its parent's level, and takes it over.
    size_t depth = path_.size();
    bool first = depth > 0 && !second_, found = false;
    if (status == Propagator::kSettled) {
      const int64_t most = coverConflicts(levels_[depth], substitute(levels_[depth - first], levels_[depth]), target);
      if (most < target) {
        bound = std::max(bound, most);
      } else if (freeCount_ == 0) {
        found = true;
        value = most;
        point.resize(size_);
        for (int v = 0; v < size_; v++) point[v] = rows_.holds(2 * v) ? 1 : -1;
      } else {
        if (first) weighFirstBranch(path_.back());
        int choices = 0;
        next_ = choose(levels_[depth], choices);
        path_.push_back({next_, rows_.mark(), share_, share_, freeCount_, choices});
        second_ = false;
        if (tracing_) trace.push_back(next_);
        continue;
      }
    }
    if (tracing_) trace.push_back(0);
    if (!first) covered += share_;
    complete_ = path_.empty();
    if (!complete_) {
      rows_.undo(path_.back().mark);
      next_ = path_.back().literal ^ 1;
      share_ = path_.back().rest;
      second_ = true;
      path_.pop_back();
    }
    if (found) return kPoint;
  }
  covered = 1;
  return kComplete;
}
