#include "cycles/separation.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace {

// Edges are ordered for the spanning forest in so many classes of distance from 0 or 1.
constexpr int kClasses = 1024;

float valueOf(std::span<const float> x, int literal) { return literal & 1 ? 1 - x[literal >> 1] : x[literal >> 1]; }

}  // namespace

CycleSeparator::CycleSeparator(int size, std::span<const int32_t> from, std::span<const int32_t> to)
    : from_(from.begin(), from.end()), to_(to.begin(), to.end()), start_(size + 2), arcs_(2 * from.size()) {
  for (int e = 0; e < edges(); e++) start_[from[e] + 2]++, start_[to[e] + 2]++;
  for (int v = 2; v < size + 2; v++) start_[v] += start_[v - 1];
  for (int e = 0; e < edges(); e++)
    arcs_[start_[from[e] + 1]++] = {to[e], e}, arcs_[start_[to[e] + 1]++] = {from[e], e};
  start_.pop_back();
  for (Half& half : halves_) half.labels.resize(2 * size_t(size));
  visit_.assign(size, -1);
}

const std::vector<uint8_t>& CycleSeparator::round(std::span<const float> x) {
  const auto classOf = [&](int e) { return int(std::ceil(std::min(x[e], 1 - x[e]) * (2 * kClasses - 2))); };
  std::vector<int32_t> first(kClasses + 1);
  for (int e = 0; e < edges(); e++) first[classOf(e) + 1]++;
  for (int c = 1; c <= kClasses; c++) first[c] += first[c - 1];
  order_.resize(edges());
  for (int e = 0; e < edges(); e++) order_[first[classOf(e)]++] = e;

  // Each vertex points to 2 * another vertex + whether the two are on opposite sides.
  leader_.resize(size());
  for (int v = 0; v < size(); v++) leader_[v] = 2 * v;
  const auto find = [&](int state) {
    while (leader_[state >> 1] >> 1 != state >> 1) {
      int32_t& up = leader_[state >> 1];
      up = leader_[up >> 1] ^ (up & 1), state = up ^ (state & 1);
    }
    return state;
  };
  for (int e : order_) {
    const int a = find(2 * from_[e]), b = find(2 * to_[e] + (x[e] > 0.5f));
    if (a >> 1 != b >> 1) leader_[std::max(a, b) >> 1] = std::min(a, b) ^ (std::max(a, b) & 1);
  }
  side_.resize(size());
  for (int v = 0; v < size(); v++) side_[v] = find(2 * v) & 1;
  work += edges();
  return side_;
}

bool CycleSeparator::separate(std::span<const float> x, const Effort& effort, Deadline& deadline, Cycles& found) {
  round(x);
  uses_.assign(edges(), 0);
  const int64_t end = work + effort.work;
  bool isComplete = true;
  for (int left = edges(); left > 0; left--) {
    const int e = next_ = (next_ + 1) % edges();
    // This literal is 1 at the rounding.
    const int literal = 2 * e + (side_[from_[e]] == side_[to_[e]]);
    if (uses_[e] >= effort.mostUses || valueOf(x, literal) >= 1 - effort.leastViolation) continue;
    const int64_t before = work;
    isComplete &= connect(x, literal, effort, found);
    if (work >= end || deadline.hasPassedAfter(8 * (work - before))) return false;
  }
  return isComplete;
}

// Dijkstra's method from both ends of the literal's edge. Returns false if it was cut short with nothing found.
bool CycleSeparator::connect(std::span<const float> x, int literal, const Effort& effort, Cycles& found) {
  if (++search_ == 0) {
    for (Half& half : halves_) half.labels.assign(half.labels.size(), {});
    search_ = 1;
  }
  const int ends[2] = {2 * from_[literal >> 1], 2 * to_[literal >> 1] + (~literal & 1)};
  for (int h = 0; h < 2; h++)
    halves_[h].labels[ends[h]] = {search_, 0, -1}, halves_[h].heap.assign(1, {0, ends[h]}), halves_[h].scanned = 0;
  float shortest = 1 - effort.leastViolation - valueOf(x, literal);
  int meeting = -1;
  bool isComplete = true;
  while (!halves_[0].heap.empty() && !halves_[1].heap.empty()) {
    if (halves_[0].heap[0].first + halves_[1].heap[0].first >= shortest) break;
    // The half with less work goes on, so a hub is met but seldom scanned.
    const auto workOf = [&](const Half& half) { return half.scanned + degree(half.heap[0].second >> 1); };
    const int h = workOf(halves_[1]) < workOf(halves_[0]);
    Half &half = halves_[h], &other = halves_[1 - h];
    if (workOf(half) + other.scanned > effort.reach) {
      isComplete = false;
      break;
    }
    std::pop_heap(half.heap.begin(), half.heap.end(), std::greater());
    const auto [distance, state] = half.heap.back();
    half.heap.pop_back();
    if (distance > half.labels[state].distance) continue;
    half.scanned += degree(state >> 1) + 1;
    for (int a = start_[state >> 1]; a < start_[(state >> 1) + 1]; a++) {
      const auto [head, edge] = arcs_[a];
      if (edge == literal >> 1) continue;
      for (int negated = 0; negated < 2; negated++) {
        const float further = distance + valueOf(x, 2 * edge + negated) + effort.edgeLength;
        if (further >= shortest) continue;
        const int next = 2 * head + ((state & 1) ^ negated);
        Label& label = half.labels[next];
        if (label.search == search_ && further >= label.distance) continue;
        label = {search_, further, 2 * edge + negated};
        half.heap.emplace_back(further, next), std::push_heap(half.heap.begin(), half.heap.end(), std::greater());
        const Label& opposite = other.labels[next];
        if (opposite.search == search_ && further + opposite.distance < shortest)
          shortest = further + opposite.distance, meeting = next;
      }
    }
  }
  work += halves_[0].scanned + halves_[1].scanned + 1;
  if (meeting >= 0) addCycle(literal, meeting, found);
  return isComplete || meeting >= 0;
}

void CycleSeparator::addCycle(int literal, int meeting, Cycles& found) {
  walk_.clear();
  for (int h = 0; h < 2; h++) {
    for (int state = meeting, step; (step = halves_[h].labels[state].literal) >= 0;)
      walk_.push_back(step), state = 2 * across(state >> 1, step) + ((state ^ step) & 1);
    if (h == 0) std::reverse(walk_.begin(), walk_.end());
  }
  walk_.push_back(literal);

  // The walk may pass a vertex with both parities. Its first loop is a cycle, and is the one to keep if it is odd.
  const int origin = from_[literal >> 1];
  int end = 0, vertex = origin;
  for (; visit_[vertex] < 0; end++) visit_[vertex] = end, vertex = across(vertex, walk_[end]);
  const std::span<const int32_t> cycle(walk_.data() + visit_[vertex], walk_.data() + end);
  vertex = origin;
  for (int k = 0; k < end; k++) visit_[vertex] = -1, vertex = across(vertex, walk_[k]);
  int parity = 0;
  for (int step : cycle) parity ^= step & 1;
  if (!parity || cycle.size() < 3) return;
  for (int step : cycle) found.literals.push_back(step), uses_[step >> 1] += uses_[step >> 1] < UINT8_MAX;
  found.start.push_back(int32_t(found.literals.size()));
}
