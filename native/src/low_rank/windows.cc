#include "low_rank/windows.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/parallel.h"
#include "low_rank/tuning.h"

// A hub, such as the vertex that carries a field, is near to all others. It has a place in every window, and no window
// grows through it.
void WindowSeparator::growWindows(const SparseMatrix<float>& graph, FactorRows V, const WindowPlan& plan,
                                  Random& random) {
  const int n = graph.size();
  windowOf.assign(n, kUnseen), literalOf.resize(n);
  std::vector<int32_t> hubs, seeds(n), queue;
  for (int v = 0; v < n && int(hubs.size()) < plan.size / kPlacesPerHub; v++) {
    if (int64_t(graph.degree(v)) * n <= kHubDegree * int64_t(graph.value.size())) continue;
    windowOf[v] = kEverywhere, literalOf[v] = 2 * int(hubs.size()), hubs.push_back(v);
  }
  for (int v = 0; v < n; v++) std::swap(seeds[v] = v, seeds[random.below(v + 1)]);
  windows.assign(1, {hubs, {}});
  auto isFull = [&] { return int(windows.back().vertices.size()) >= plan.size; };
  auto place = [&](int v, int literal) {
    std::vector<int32_t>& vertices = windows.back().vertices;
    windowOf[v] = int(windows.size()) - 1, literalOf[v] = literal >= 0 ? literal : 2 * int(vertices.size());
    if (literal < 0) vertices.push_back(v);
    queue.push_back(v);
  };
  for (int seed : seeds) {
    if (windowOf[seed] != kUnseen) continue;
    if (isFull()) windows.push_back({hubs, {}});
    queue.clear(), place(seed, -1);
    for (size_t next = 0; next < queue.size(); next++) {
      const int from = queue[next], local = literalOf[from] >> 1;
      const float* row = V.values + windows.back().vertices[local] * V.rank;
      for (int at = graph.start[from]; at < graph.start[from + 1] && !isFull(); at++) {
        const int v = graph.column[at];
        if (windowOf[v] != kUnseen) continue;
        const float x = loops.dot(row, V.values + v * V.rank, V.rank);
        place(v, std::fabs(x) > plan.parallel ? 2 * local + (x < 0) : -1);
      }
    }
  }
}

void WindowSeparator::shareOut(std::span<const Cut> cuts) {
  for (Cut cut : cuts) {
    int window = kEverywhere, a = 0;
    for (; a < cut.size; a++) {
      const int v = cut.literal[a] >> 1;
      if (window == kEverywhere) window = windowOf[v];
      if (windowOf[v] != window && windowOf[v] != kEverywhere) break;
      cut.literal[a] = uint16_t(literalOf[v] ^ (cut.literal[a] & 1));
    }
    if (a < cut.size) continue;
    normalise(cut);
    if (cut.literal[0] != cut.literal[cut.size - 1]) windows[std::max(0, window)].cuts.push_back(cut);
  }
}

void WindowSeparator::separate(Window& window, FactorRows V, const SeparationPlan& plan, Workspace& workspace) const {
  const int size = int(window.vertices.size()), stride = padded(size);
  window.vertices.resize(stride);
  workspace.X.resize(size_t(stride) * stride), workspace.scratch.resize(size_t(stride) * V.rank);
  loops.gram(V.values, V.rank, window.vertices.data(), stride, workspace.scratch.data(), workspace.X.data());
  const auto found = workspace.separator.run(cutLoops, workspace.X.data(), size, stride, window.cuts, plan);
  window.cuts.clear();
  for (auto [cut, shortfall] : found) {
    for (uint16_t& literal : std::span(cut.literal, cut.size))
      literal = uint16_t(2 * window.vertices[literal >> 1] + (literal & 1));
    normalise(cut);
    window.cuts.push_back(cut);
  }
}

void WindowSeparator::run(const SparseMatrix<float>& graph, FactorRows V, const SeparationPlan& plan,
                          const WindowPlan& windowPlan, std::vector<Cut>& cuts) {
  Random random(plan.seed);
  growWindows(graph, V, windowPlan, random);
  shareOut(cuts);
  forEachChunk(graph.size(), kParts, [&](int part) {
    for (size_t w = part; w < windows.size(); w += kParts) {
      const double share = double(windows[w].vertices.size()) / graph.size();
      SeparationPlan own = plan;
      for (int* count : {&own.most, &own.triangles, &own.searches}) *count = int(std::ceil(share * *count));
      own.seed += uint32_t(w);
      separate(windows[w], V, own, workspaces[part]);
    }
  });
  for (const Window& window : windows) cuts.insert(cuts.end(), window.cuts.begin(), window.cuts.end());
}
