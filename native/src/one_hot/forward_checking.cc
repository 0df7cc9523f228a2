#include <algorithm>

#include "core/buffer.h"
#include "one_hot/kernels.h"
#include "one_hot/search.h"

namespace {

// Added to each group's links, as a share of the mean link, so that a group with none left is still branched on.
constexpr float kLeastLink = 0.7f;

// A table holds bit k of group g at k * side + g. Places without a bit, and bits that are ruled out, cost the most.
class ForwardChecking final : public OneHotSearch {
 public:
  ForwardChecking(OneHotRoot root, int64_t target) : root_(std::move(root)), point_(root_.setBits) {
    work = root_.work;
    if (!root_.node) return;
    tabulate(*root_.node, root_.limitFor(target));
    levels_.assign(groups_ + 1, levels_[0]), path_ = levels_;
    if (!open(levels_[0], root_.limitFor(target))) return;
    depth_ = 0, bound = root_.valueOf(levels_[0].least), firstBit = names_[levels_[0].choices[0]];
    root_.node.reset();
  }

  const std::vector<int32_t>* advance(int64_t target, int64_t until) override {
    const int64_t limit = root_.limitFor(target);
    while (depth_ >= 0 && work < until) {
      Level& level = levels_[depth_];
      if (level.next == level.count || level.leastWith(level.next) > limit) {
        depth_--;
      } else if (++level.next, depth_ + 1 < groups_) {
        depth_ += descend(level, level.choices[level.next - 1], levels_[depth_ + 1], limit);
      } else {
        point_.resize(root_.setBits.size());
        for (int d = 0; d <= depth_; d++) point_.push_back(names_[levels_[d].choices[levels_[d].next - 1]]);
        return &point_;
      }
    }
    return nullptr;
  }

  double probe(int64_t target, Random& random) override {
    const int64_t limit = root_.limitFor(target);
    double estimate = 0, nodes = 1;
    const Level* level = &levels_[0];
    for (int depth = 1; depth < groups_ && level->least <= limit; level = &path_[depth++]) {
      std::vector<double> weights;
      for (int k = 0; k < level->count; k++)
        weights.push_back(weightOfRoom(limit - level->leastWith(k), limit - level->least));
      const int at = draw(weights, random, nodes);
      if (at < 0) break;
      const int64_t before = work;
      const bool isOpen = descend(*level, level->choices[at], path_[depth], limit);
      estimate += nodes * double(work - before);
      if (!isOpen) break;
    }
    return estimate;
  }

 private:
  struct Level {
    // Of the bits that are set, and with the cheapest of each free group.
    int64_t constant, least;
    Buffer<int32_t> own;
    // How strongly each free group is tied to the others. It is zero for those that are not free.
    Buffer<float> links;
    std::vector<int64_t> capacities;
    // The places of the group that is branched on, the cheapest first.
    std::vector<int32_t> choices;
    int group, count, next;

    int64_t leastWith(int k) const { return least + own[choices[k]] - own[choices[0]]; }
  };
  // A bit's weight in a knapsack.
  struct Load {
    int knapsack;
    int64_t weight;
  };
  // A knapsack's places, the heaviest first.
  using Members = std::vector<std::pair<int64_t, int32_t>>;

  void tabulate(const OneHotNode& node, int64_t limit) {
    groups_ = node.groups, side_ = padded(groups_);
    for (const auto& row : node.rows) length_ = std::max(length_, int(row.size()));
    const size_t table = size_t(length_) * side_;
    Level& first = levels_.emplace_back();
    first.constant = node.constant, first.capacities = node.capacities, first.choices.resize(length_);
    first.own.assign(table, kHighestCost), first.links.assign(side_, 0);
    names_.resize(table), loads_.resize(table), pairStart_.resize(table), members_.resize(root_.knapsacks.size());
    pairs_.assign(node.bits * table, 0), links_.assign(size_t(groups_) * side_, 0);
    std::vector<int32_t> places(node.bits);
    for (int g = 0; g < groups_; g++)
      for (size_t k = 0; k < node.rows[g].size(); k++) places[node.rows[g][k]] = int32_t(k * side_ + g);
    for (int a = 0; a < node.bits; a++) {
      const int place = places[a], g = place % side_;
      first.own[place] = int32_t(node.own[a]), names_[place] = node.names[a], pairStart_[place] = a * table;
      for (size_t k = 0; k < members_.size(); k++) {
        const int64_t weight = root_.knapsacks[k].weights[node.names[a]];
        if (weight > 0) loads_[place].push_back({int(k), weight}), members_[k].emplace_back(weight, place);
      }
      for (int b = 0; b < node.bits; b++) {
        const int h = places[b] % side_;
        if (h == g) continue;
        const int32_t cost = std::min(kHighestCost, node.pairs[a * node.side + b] + node.pairs[b * node.side + a]);
        pairs_[a * table + places[b]] = cost;
        if (cost < kHighestCost)
          links_[g * side_ + h] +=
              float(std::min<int64_t>(cost, limit)) / float(node.rows[g].size() * node.rows[h].size());
      }
    }
    for (Members& members : members_) std::sort(members.rbegin(), members.rend());
    float sum = 0, count = 0;
    for (size_t at = 0; at < links_.size(); at++)
      first.links[at % side_] += links_[at], sum += links_[at], count += links_[at] > 0;
    for (int g = 0; g < groups_; g++) first.links[g] += 1 + (count > 0 ? kLeastLink * sum / count : 0);
    work += 8 * int64_t(node.bits) * node.bits;
  }

  bool descend(const Level& level, int place, Level& child, int64_t limit) {
    child.constant = level.constant + level.own[place];
    kernels_.add(length_ * side_, level.own.data(), &pairs_[pairStart_[place]], child.own.data());
    for (const auto [knapsack, weight] : loads_[place]) {
      const int64_t left = level.capacities[knapsack] - weight;
      for (const auto& [other, at] : members_[knapsack]) {
        if (other <= left) break;
        child.own[at] = kHighestCost;
      }
    }
    kernels_.unlink(side_, level.links.data(), &links_[level.group * side_], level.group, child.links.data());
    if (!open(child, limit)) return false;
    std::copy(level.capacities.begin(), level.capacities.end(), child.capacities.begin());
    for (const auto [knapsack, weight] : loads_[place]) child.capacities[knapsack] -= weight;
    return true;
  }

  bool open(Level& level, int64_t limit) {
    work += 40 + length_ * side_ / 8;
    if (level.constant > limit) return false;
    const int32_t room = int32_t(limit - level.constant);
    const auto [sum, group] = kernels_.check(length_, side_, level.own.data(), level.links.data(), room);
    if (sum > room) return false;
    level.least = level.constant + sum, level.group = group, level.count = level.next = 0;
    const int32_t* own = level.own.data();
    for (int place = group; place < length_ * side_; place += side_) {
      if (own[place] > room) continue;
      int k = level.count++;
      for (; k > 0 && own[level.choices[k - 1]] > own[place]; k--) level.choices[k] = level.choices[k - 1];
      level.choices[k] = place;
    }
    work += 60 + length_ * side_ / 4;
    return true;
  }

  const OneHotKernels& kernels_ = oneHotKernelsNow();
  OneHotRoot root_;
  int groups_ = 0, side_ = 0, length_ = 0;
  // For each place: its bit's number, its knapsacks, and where the table of its pairs starts.
  std::vector<int32_t> names_;
  std::vector<std::vector<Load>> loads_;
  std::vector<size_t> pairStart_;
  Buffer<int32_t> pairs_;
  std::vector<Members> members_;
  // The mean cost of a pair from two groups, but for those that are ruled out, which raise no bound.
  Buffer<float> links_;
  // The search's, and a probe's.
  std::vector<Level> levels_, path_;
  std::vector<int32_t> point_;
};

}  // namespace

std::unique_ptr<OneHotSearch> forwardChecking(OneHotRoot root, int64_t target) {
  return std::make_unique<ForwardChecking>(std::move(root), target);
}
