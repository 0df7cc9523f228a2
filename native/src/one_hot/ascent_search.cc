#include <algorithm>
#include <deque>

#include "one_hot/search.h"

namespace {

// The most passes at the first node and at the others, and the share of the gap that one must close.
constexpr int kRootPasses = 40, kPasses = 20;
constexpr double kRootGain = 0.002, kGain = 0.05;

class AscentSearch final : public OneHotSearch {
 public:
  AscentSearch(OneHotRoot root, int64_t target) : root_(std::move(root)), levels_(1), point_(root_.setBits) {
    work = root_.work;
    if (!root_.node) return;
    Level& first = levels_[0];
    first.node = std::move(*root_.node);
    if (!open(first, root_.limitFor(target), true)) return;
    depth_ = 0, bound = root_.valueOf(first.node.constant), firstBit = first.node.names[first.choices[0]];
  }

  const std::vector<int32_t>* advance(int64_t target, int64_t until) override {
    const int64_t limit = root_.limitFor(target);
    while (depth_ >= 0 && work < until) {
      if (int(levels_.size()) == depth_ + 1) levels_.emplace_back();
      Level &level = levels_[depth_], &child = levels_[depth_ + 1];
      if (level.next == level.choices.size() ||
          level.node.constant + level.node.own[level.choices[level.next]] > limit) {
        depth_--;
        continue;
      }
      const int bit = level.choices[level.next++];
      point_.resize(root_.setBits.size() + depth_), point_.push_back(level.node.names[bit]);
      if (!level.node.restrict(bit, limit, root_.knapsacks, child.node, work)) continue;
      if (child.node.rows.empty()) return &point_;
      if (open(child, limit, false)) depth_++;
    }
    return nullptr;
  }

  double probe(int64_t target, Random& random) override {
    const int64_t limit = root_.limitFor(target);
    Level path[2];
    const Level* level = &levels_[0];
    double estimate = 0, nodes = 1;
    for (int depth = 0; level->node.constant <= limit; depth++) {
      std::vector<double> weights;
      for (int bit : level->choices) weights.push_back(level->node.weightOf(bit, limit));
      const int at = draw(weights, random, nodes);
      if (at < 0) break;
      Level& child = path[depth % 2];
      const int64_t before = work;
      const bool isOpen = level->node.restrict(level->choices[at], limit, root_.knapsacks, child.node, work) &&
                          !child.node.rows.empty() && open(child, limit, false);
      estimate += nodes * double(work - before);
      if (!isOpen) break;
      level = &child;
    }
    return estimate;
  }

 private:
  struct Level {
    OneHotNode node;
    // The bits of the row that is branched on, the cheapest first.
    std::vector<int32_t> choices;
    size_t next;
  };

  bool open(Level& level, int64_t limit, bool isRoot) {
    OneHotNode& node = level.node;
    if (!node.ascend(limit, isRoot ? kRootPasses : kPasses, isRoot ? kRootGain : kGain, root_.knapsacks, work))
      return false;
    level.choices = node.branchingRow(limit), level.next = 0;
    std::stable_sort(level.choices.begin(), level.choices.end(),
                     [&](int a, int b) { return node.own[a] < node.own[b]; });
    return true;
  }

  OneHotRoot root_;
  std::deque<Level> levels_;
  std::vector<int32_t> point_;
};

}  // namespace

std::unique_ptr<OneHotSearch> ascentSearch(OneHotRoot root, int64_t target) {
  return std::make_unique<AscentSearch>(std::move(root), target);
}
