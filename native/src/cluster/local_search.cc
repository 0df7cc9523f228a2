#include "cluster/local_search.h"

#include <algorithm>
#include <cstdlib>

#include "cluster/tuning.h"

namespace cluster {

// Gains are at most 2^50 in size, so a biased one is under half of this, and still fits in a border entry.
constexpr int64_t kHubBias = -(int64_t(1) << 52);

LocalSearch::LocalSearch(const Graph& finest)
    : hubDegree_(std::max(kHubDegree, kHubOverMeanDegree * int(finest.head.size() / finest.size()))),
      gain_(finest.size()),
      place_(finest.size(), -1),
      isQueued_(finest.size()),
      members_(kLargestCluster) {}

int64_t LocalSearch::biasOf(const Graph& graph, int vertex) const {
  return graph.degree(vertex) > hubDegree_ ? kHubBias : 0;
}

int64_t LocalSearch::improve(const Graph& graph, Spins spins, Effort& effort, std::span<const uint8_t> isSeed) {
  const int size = graph.size();
  int64_t value = 0, sizes = 0;
  for (int v = 0; v < size; v++) {
    int64_t field = 0;
    for (int arc = graph.start[v]; arc < graph.start[v + 1]; arc++) field += graph.weight[arc] * spins[graph.head[arc]];
    value += field * spins[v];
    gain_[v] = biasOf(graph, v) - field * spins[v];
    if (biasOf(graph, v) == 0) sizes += std::abs(field);
  }
  value /= 2;
  effort.add(size + graph.head.size() / 2);
  const auto seedLoss = int64_t(kSeedLoss * double(sizes) / size), pathLoss = int64_t(kPathLoss * double(sizes) / size);
  const auto isWeak = [&](int v) { return gain_[v] - biasOf(graph, v) >= -seedLoss; };

  queue_.clear();
  for (int v = 0; v < size; v++) {
    if (graph.degree(v) == 0 || !isWeak(v) || !(isSeed.empty() || isSeed[v])) continue;
    queue_.push_back(v), isQueued_[v] = 1;
    std::swap(queue_.back(), queue_[effort.random.below(int(queue_.size()))]);
  }
  for (size_t next = 0; next < queue_.size(); next++) {
    const int seed = queue_[next];
    isQueued_[seed] = 0;
    if (effort.isSpent || !isWeak(seed)) continue;
    const Prefix best = grow(graph, spins.data(), seed, pathLoss, effort);
    for (int k = 0; k < best.length; k++) flip(graph, spins.data(), members_[k], best.gain > 0);
    value += 2 * best.gain;
    if (next > size_t(size)) queue_.erase(queue_.begin(), queue_.begin() + next), next = 0;
  }
  return value;
}

// Leaves the cluster in `members_`, and the spins and gains as they were.
LocalSearch::Prefix LocalSearch::grow(const Graph& graph, const int8_t* spins, int seed, int64_t mostLoss,
                                      Effort& effort) {
  // The last entry of the border is never read, and takes the updates of the cluster's own members.
  constexpr int kMember = kBorder - 1;
  const int32_t *start = graph.start.data(), *head = graph.head.data();
  const int64_t *weight = graph.weight.data(), *gain = gain_.data();
  int16_t* place = place_.data();
  Prefix best{0, 0};
  int64_t sum = gain[seed] - biasOf(graph, seed), work = 0;
  int length = 0, count = 0;
  for (int vertex = seed;;) {
    members_[length++] = vertex;
    if (sum >= best.gain) best = {length, sum};
    const int begin = start[vertex], end = start[vertex + 1];
    const bool isHopeless = length - best.length >= kPatience || sum < best.gain - mostLoss;
    if (isHopeless || length == kLargestCluster || end - begin > hubDegree_ || count + end - begin >= kMember) break;
    place[vertex] = kMember, border_[kMember] = 0;
    const int64_t pull = 2 * kBorder * spins[vertex];
    for (int arc = begin; arc < end; arc++) {
      const int other = head[arc];
      const bool isNew = place[other] < 0;
      borderVertex_[count] = other, border_[count] = gain[other] * kBorder + count;
      const int at = place[other] = int16_t(isNew ? count : place[other]);
      count += isNew;
      border_[at] += pull * weight[arc] * spins[other];
    }
    int64_t top = INT64_MIN;
    for (int at = 0; at < count; at++) top = std::max(top, border_[at]);
    work += end - begin + count / 4;
    if (top >> kPlaceBits < kHubBias / 2) break;
    sum += top >> kPlaceBits;
    vertex = borderVertex_[top & kMember], border_[top & kMember] = INT64_MIN;
  }
  for (int at = 0; at < count; at++) place[borderVertex_[at]] = -1;
  place[seed] = -1;
  effort.add(work + 1 + (best.length > 0 ? graph.degree(seed) : 0));
  return best;
}

void LocalSearch::flip(const Graph& graph, int8_t* spins, int vertex, bool reseeds) {
  const int pull = 2 * spins[vertex];
  spins[vertex] = int8_t(-spins[vertex]);
  gain_[vertex] = 2 * biasOf(graph, vertex) - gain_[vertex];
  for (int arc = graph.start[vertex]; arc < graph.start[vertex + 1]; arc++) {
    const int other = graph.head[arc];
    gain_[other] += pull * graph.weight[arc] * spins[other];
    if (reseeds && !isQueued_[other]) isQueued_[other] = 1, queue_.push_back(other);
  }
}

}  // namespace cluster
