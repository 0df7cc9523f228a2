#include "cycles/packing.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>

#include "core/graph.h"

namespace {

// The proximal step, for weights of mean size 1. A shorter one converges more slowly, and a longer one overloads edges.
constexpr float kStep = 2;
// Passes over the cycles between two separations, which cost about as much as all of them, and for each proximal
// centre.
constexpr int kSweeps = 8, kSweepsPerCentre = 2;
// Arcs that one search may scan. The first rounds find short cycles, which carry most of the bound.
constexpr int kFirstReach = 40, kMoreReach = 8, kLongestReach = 600;
// Added to each edge's length, so that among equally violated cycles the shortest is found.
constexpr float kEdgeLength = 0.004f;
// A cycle must be violated by this much to enter.
constexpr float kLeastViolation = 0.02f;
// Past this many rounds the bound hardly moves.
constexpr int kMostRounds = 60;
// A visit by the search costs this many of a sweep's.
constexpr int kSearchWork = 4;

class Packing {
 public:
  Packing(int size, const Terms& terms, int64_t work, Deadline deadline)
      : terms_(terms),
        graph_(size, terms, &termOf_),
        edges_(terms.weight.size()),
        labels_(size),
        workLeft_(work),
        deadline_(deadline) {
    for (double weight : terms.weight) norm_ += int64_t(std::abs(weight));
    unit_ = double(norm_) / double(edges_.size());
    for (size_t e = 0; e < edges_.size(); e++) edges_[e] = {0, float(std::abs(terms.weight[e]) / unit_)};
  }

  int64_t run() {
    int64_t best = norm_;
    for (int round = 0; round < kMostRounds && !isSpent_; round++) {
      const int reach = std::min(kLongestReach, kFirstReach + kMoreReach * round);
      for (int source = 0; source < graph_.size() && !isSpent_; source++) separate(source, reach);
      for (int sweep = 0; sweep < kSweeps && !isSpent_; sweep++) {
        if (sweep % kSweepsPerCentre == 0) recentre();
        for (Cycle& cycle : cycles_) adjust(cycle);
        spend(members_.size() + edges_.size());
      }
      dropIdleCycles();
      best = std::min(best, bound());
    }
    return best;
  }

 private:
  struct Edge {
    // x is the positive part of centre - step * slack, and slack is the weight's size less the load.
    float centre, slack;
  };
  struct Cycle {
    size_t begin;
    int length;
    float amount;
  };
  struct Label {
    int64_t search = -1;
    float distance;
    int parent, arc, depth;
    bool isOdd, isSettled;
  };

  float valueOf(int e) const { return std::max(0.f, edges_[e].centre - kStep * edges_[e].slack); }
  std::span<const int32_t> edgesOf(const Cycle& cycle) const { return {&members_[cycle.begin], size_t(cycle.length)}; }
  void spend(int64_t work) { isSpent_ = isSpent_ || (workLeft_ -= work) <= 0 || deadline_.hasPassedAfter(work); }
  void recentre() {
    for (size_t e = 0; e < edges_.size(); e++) edges_[e].centre = valueOf(int(e));
  }

  // Moves the cycle's amount towards x(C) = 1, no further than Newton's step if every edge were positive.
  void adjust(Cycle& cycle) {
    float sum = 0;
    for (int e : edgesOf(cycle)) sum += valueOf(e);
    const float change = std::max(-cycle.amount, (1 - sum) / (kStep * float(cycle.length)));
    cycle.amount += change;
    for (int e : edgesOf(cycle)) edges_[e].slack -= change;
  }

  // Adds the first violated cycle that a search from the source closes.
  void separate(int source, int reach) {
    const int64_t search = searches_++;
    labels_[source] = {search, 0, source, -1, 0, false, false};
    heap_.assign(1, {0, source});
    int scanned = 0;
    while (!heap_.empty() && scanned < reach) {
      std::pop_heap(heap_.begin(), heap_.end(), std::greater());
      const int u = heap_.back().second;
      heap_.pop_back();
      Label& from = labels_[u];
      if (from.isSettled) continue;
      from.isSettled = true;
      // A hub, such as the reference of a QUBO, is reached from its neighbours but not passed through.
      if (graph_.degree(u) > reach) continue;
      scanned += graph_.degree(u) + 1;
      for (int arc = graph_.start[u]; arc < graph_.start[u + 1]; arc++) {
        const int v = graph_.head[arc];
        Label& to = labels_[v];
        const float distance = from.distance + valueOf(termOf_[arc]) + kEdgeLength;
        const bool isOdd = from.isOdd != (graph_.weight[arc] < 0), isSeen = to.search == search;
        if (isSeen && to.isOdd != isOdd && distance + to.distance < 1 - kLeastViolation) {
          addCycle(u, v, termOf_[arc]);
          return spend(kSearchWork * scanned);
        }
        if (isSeen ? to.isSettled || distance >= to.distance : distance >= 1) continue;
        to = {search, distance, u, arc, from.depth + 1, isOdd, false};
        if (distance < 0.5f)
          heap_.emplace_back(distance, v), std::push_heap(heap_.begin(), heap_.end(), std::greater());
      }
    }
    spend(kSearchWork * scanned + 1);
  }

  // The edge, and the tree's paths from its ends to where they meet.
  void addCycle(int u, int v, int edge) {
    const size_t begin = members_.size();
    members_.push_back(edge);
    while (u != v) {
      int& deeper = labels_[u].depth > labels_[v].depth ? u : v;
      members_.push_back(termOf_[labels_[deeper].arc]), deeper = labels_[deeper].parent;
    }
    adjust(cycles_.emplace_back(Cycle{begin, int(members_.size() - begin), 0}));
  }

  void dropIdleCycles() {
    size_t kept = 0, end = 0;
    for (const Cycle cycle : cycles_) {
      if (!(cycle.amount > 0)) continue;
      if (end < cycle.begin) std::copy_n(&members_[cycle.begin], cycle.length, &members_[end]);
      cycles_[kept++] = {end, cycle.length, cycle.amount}, end += cycle.length;
    }
    cycles_.resize(kept), members_.resize(end);
  }

  // Packs the cycles in exact fixed point: first up to their amounts, and then as far as room is left.
  int64_t bound() {
    const int shift = std::min(30, 60 - int(std::bit_width(uint64_t(norm_))));
    room_.resize(edges_.size());
    for (size_t e = 0; e < room_.size(); e++) room_[e] = int64_t(std::abs(terms_.weight[e])) << shift;
    int64_t packed = 0;
    for (const bool fills : {false, true}) {
      for (const Cycle& cycle : cycles_) {
        int64_t amount = fills ? INT64_MAX : int64_t(std::min(0x1p61, std::ldexp(cycle.amount * unit_, shift)));
        bool isFrustrated = false;
        for (int e : edgesOf(cycle)) amount = std::min(amount, room_[e]), isFrustrated ^= terms_.weight[e] < 0;
        if (!isFrustrated) continue;
        for (int e : edgesOf(cycle)) room_[e] -= amount;
        packed += amount;
      }
    }
    spend(4 * members_.size() + edges_.size());
    return ((norm_ << shift) - 2 * packed) >> shift;
  }

  const Terms terms_;
  std::vector<int32_t> termOf_;
  const Graph graph_;
  std::vector<Edge> edges_;
  std::vector<Label> labels_;
  std::vector<Cycle> cycles_;
  std::vector<int32_t> members_;
  std::vector<std::pair<float, int>> heap_;
  std::vector<int64_t> room_;
  int64_t norm_ = 0, searches_ = 0, workLeft_;
  double unit_;
  Deadline deadline_;
  bool isSpent_ = false;
};

}  // namespace

int64_t cyclePackingBound(int size, const Terms& terms, int64_t work, Deadline deadline) {
  return terms.weight.empty() ? 0 : Packing(size, terms, work, deadline).run();
}
