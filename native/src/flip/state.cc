// The flip state, its one walk, and annealing. The state keeps each vertex's field, the weighted sum of its neighbours'
// spins, in 32-bit lanes when no field can overflow them and otherwise in doubles, which hold it exactly.
#include "flip/fill.h"
#include "flip/moves.h"

namespace flip {
namespace {

template <class T>
class Walker final : public State {
 public:
  Walker(int size, const Terms& edges, const std::vector<double>& l1Norm, Structure structure, bool pinned)
      : graph(size, edges, structure == Structure::kDense, pinned),
        arrays(size),
        scan(graph, arrays),
        heap(graph, arrays),
        useHeap(structure == Structure::kHeap),
        pinned(pinned),
        symmetric(!pinned || l1Norm[0] == 0),
        current(size, 1),
        best(current),
        moving(size),
        sinceBest(size + 1) {
    for (int v = 0; v < graph.size; v++) {
      arrays.field[v] = graph.linear[v];
      moving[v] = l1Norm[v] > 0 && !(pinned && v == 0);
      if (moving[v]) vertices.push_back(v), widestField = std::max(widestField, l1Norm[v]);
    }
    for (int v : vertices) graph.addRow(arrays.field.data(), v, 1);
    for (double weight : edges.weight) total += weight;
  }

  int size() const override { return graph.size; }
  int64_t bytes() const override { return graph.bytes() + int64_t(graph.size) * (useHeap ? 80 : 40); }
  double value() const override { return total; }
  std::span<const int8_t> spins() const override { return current; }
  std::span<const int8_t> bestSpins() const override { return best; }
  std::span<const int32_t> movable() const override { return vertices; }
  bool isMovable(int vertex) const override { return moving[vertex]; }

  void readGains(std::span<double> gains) const override {
    for (int v = 0; v < graph.size; v++) gains[v] = gainOf(v);
  }

  void flip(int vertex) override { graph.addRow(arrays.field.data(), vertex, turn(vertex)); }

  void moveTo(std::span<const int8_t> spins) override {
    const int sign = pinned ? spins[0] : 1;
    size_t distance = 0;
    for (int v : vertices) distance += current[v] != sign * spins[v];
    if (symmetric && 2 * distance > vertices.size()) {
      for (int v : vertices) current[v] = -current[v], arrays.field[v] = -arrays.field[v];
    }
    for (int v = 0; v < graph.size; v++) {
      if (!moving[v]) current[v] = sign * spins[v];
      if (current[v] != sign * spins[v]) flip(v);
    }
  }

  Outcome walk(const Walk& walk, const Limits& limits, uint32_t seed) override {
    if (walk.pick == Pick::kInOrder) return walkInOrder(walk, limits);
    return useHeap ? walkBy(heap, walk, limits, seed) : walkBy(scan, walk, limits, seed);
  }

  // In a large graph the time goes to missing the cache, so fields that fit are narrowed for the run.
  Outcome anneal(const Cooling& cooling, const Limits& limits, uint32_t seed) override {
    auto narrowed = [&]<class Field>(Field) {
      std::vector<Field> field(arrays.field.begin(), arrays.field.end());
      Outcome outcome = annealOn(field.data(), cooling, limits, seed);
      std::copy(field.begin(), field.end(), arrays.field.begin());
      return outcome;
    };
    if (graph.dense || widestField > INT16_MAX) return annealOn(arrays.field.data(), cooling, limits, seed);
    return widestField > INT8_MAX ? narrowed(int16_t{}) : narrowed(int8_t{});
  }

  void fillIn(std::span<const double> point, std::span<const int8_t> guide, Fill rule, const Limits& limits,
              uint32_t seed) override {
    Random random(seed);
    Deadline deadline(limits.seconds, limits.halt);
    moveTo(filledIn(graph, point, guide, rule, deadline, random));
  }

 private:
  const Graph<T> graph;
  MoveArrays<T> arrays;
  ScanMoves<T> scan;
  HeapMoves<T> heap;
  const bool useHeap, pinned, symmetric;
  std::vector<int8_t> current, best, moving;
  std::vector<int32_t> vertices, sinceBest;
  std::vector<float> variates;
  int pending = 0;
  double total = 0, bestValue = 0, widestField = 0;

  double gainOf(int v) const { return -2.0 * current[v] * arrays.field[v]; }

  // All of a flip but its row, which the caller adds with the factor returned.
  T turn(int vertex) {
    total += gainOf(vertex);
    current[vertex] = -current[vertex];
    return 2 * current[vertex];
  }

  void beginRecord(bool counts) {
    best = current;
    bestValue = counts ? total : -INFINITY;
    pending = 0;
  }

  // Keeps the best point by replaying the flips made since the last one, which costs a constant for each move.
  bool record(int vertex, bool counts) {
    sinceBest[pending] = vertex;
    pending += pending < graph.size;
    if (total <= bestValue || !counts) return false;
    if (pending == graph.size) best = current, pending = 0;
    while (pending > 0) best[sinceBest[--pending]] *= -1;
    bestValue = total;
    return true;
  }

  Outcome finish(int64_t made) {
    if (bestValue == -INFINITY) beginRecord(true);
    return {bestValue, made};
  }

  // Sweeps reuse one table of exponential variates from a random offset (Isakov and others, 2015), so that a refused
  // proposal costs one comparison.
  template <class Field>
  Outcome annealOn(Field* field, const Cooling& cooling, const Limits& limits, uint32_t seed) {
    const int count = int(vertices.size());
    for (Random fixed(variates.size()); int(variates.size()) < count + kVariateOffsets;) {
      variates.push_back(float(-std::log(fixed.fraction())));
    }
    Random random(seed);
    Deadline deadline(limits.seconds, limits.halt);
    beginRecord(true);
    const int64_t stage = cooling.atRandom ? 1 : std::max(count, 1);
    const double ratio = std::pow(cooling.cold / cooling.hot, 1.0 / std::max<int64_t>((limits.moves - 1) / stage, 1));
    int64_t made = 0;
    for (double temperature = cooling.hot / 2; made < limits.moves && count > 0; temperature *= ratio) {
      const int32_t* order = vertices.data() + (cooling.atRandom ? random.below(count) : 0);
      const float* variate = variates.data() + random.below(kVariateOffsets);
      const int length = int(std::min(stage, limits.moves - made));
      const int8_t* spin = current.data();
      int64_t work = length;
      for (int at = 0; at < length; at++) {
        int v = order[at];
        if (float(field[v] * spin[v]) > float(temperature) * variate[at]) continue;
        total -= 2.0 * spin[v] * field[v];
        current[v] = -spin[v];
        graph.addRow(field, v, 2 * spin[v]);
        graph.prefetchRowsAfter(v);
        record(v, true);
        work += graph.rowLength(v);
      }
      made += length;
      if (bestValue >= limits.target || deadline.hasPassedAfter(work)) break;
    }
    return {bestValue, made};
  }

  std::span<const int32_t> allowedBy(const Walk& walk) const { return walk.restricted ? walk.allowed : movable(); }

  Outcome walkInOrder(const Walk& walk, const Limits& limits) {
    Deadline deadline(limits.seconds, limits.halt);
    beginRecord(walk.skip == 0);
    size_t made = 0;
    for (int v : allowedBy(walk)) {
      if (int64_t(made) == limits.moves || bestValue >= limits.target) break;
      if (!moving[v] || gainOf(v) < walk.leastGain) continue;
      flip(v);
      if (made < walk.trail.size()) walk.trail[made] = v;
      record(v, int64_t(++made) >= walk.skip);
      if (deadline.hasPassedAfter(graph.rowLength(v))) break;
    }
    return finish(made);
  }

  // Frees the allowed vertices, draws the ties, and gives the number freed.
  int freeVertices(const Walk& walk, Random& random) {
    for (int v = 0; v < graph.size; v++) {
      arrays.direction[v] = 0;
      arrays.until[v] = kNever;
      int other = random.below(v + 1);
      arrays.ownerOfTie[v] = arrays.ownerOfTie[other];
      arrays.ownerOfTie[other] = v;
    }
    for (int tie = 0; tie < graph.size; tie++) arrays.tie[arrays.ownerOfTie[tie]] = tie;
    int count = 0;
    for (int v : allowedBy(walk)) {
      if (!moving[v] || arrays.until[v] == 0) continue;
      arrays.direction[v] = -current[v];
      arrays.until[v] = 0;
      count++;
    }
    return count;
  }

  // The free vertex `rank` places behind `vertex`, the best one, or the last before it that gains enough.
  template <class Moves>
  int runnerUp(Moves& moves, int vertex, int rank, double leastGain, int now) {
    if (rank == 0) return vertex;
    arrays.until[vertex] = kNever;
    moves.changed(vertex, now);
    Choice<T> next = moves.choose(now);
    bool usable = next.tie >= 0 && 2.0 * next.gain >= leastGain;
    int chosen = usable ? runnerUp(moves, arrays.ownerOfTie[next.tie], rank - 1, leastGain, now) : vertex;
    arrays.until[vertex] = 0;
    moves.changed(vertex, now);
    return chosen;
  }

  template <class Moves>
  Outcome walkBy(Moves& moves, const Walk& walk, const Limits& limits, uint32_t seed) {
    Random random(seed);
    Deadline deadline(limits.seconds, limits.halt);
    const int longestBan = int(kTabuShare * freeVertices(walk, random));
    const int spread = std::min(walk.spread, longestBan), tenure = std::min(walk.tenure, longestBan - spread);
    moves.begin(tenure + spread + 1);
    beginRecord(walk.skip == 0);
    Choice<T> choice = moves.choose(0);
    int now = 0;
    for (int64_t end = walk.patience; now < std::min(end, limits.moves) && bestValue < limits.target;) {
      if (choice.tie < 0) break;
      bool aspires = !walk.once && total + 2.0 * choice.top > std::max(bestValue, total) && choice.top > choice.gain;
      int v = arrays.ownerOfTie[aspires ? moves.bestBannedTie() : choice.tie];
      if (gainOf(v) < walk.leastGain) break;
      if (walk.pick != Pick::kBest && !aspires) {
        int rank = walk.pick == Pick::kAmongBest ? random.below(walk.choices) : int(-std::log(random.fraction()));
        v = runnerUp(moves, v, std::min(rank, walk.choices - 1), walk.leastGain, now);
      }
      if (size_t(now) < walk.trail.size()) walk.trail[now] = v;
      T factor = turn(v);
      arrays.direction[v] = -current[v];
      arrays.until[v] = walk.once ? kNever : now + 1 + tenure + random.below(spread + 1);
      // Trading ties with a random vertex keeps plateaus from favouring anyone.
      int other = random.below(graph.size);
      std::swap(arrays.tie[v], arrays.tie[other]);
      arrays.ownerOfTie[int(arrays.tie[v])] = v;
      arrays.ownerOfTie[int(arrays.tie[other])] = other;
      moves.banned(v, now);
      moves.changed(other, now);
      choice = moves.addAndChoose(v, factor, ++now);
      if (record(v, now >= walk.skip)) end = now + walk.patience;
      if (deadline.hasPassedAfter(moves.cost(v))) break;
    }
    return finish(now);
  }
};

}  // namespace

std::unique_ptr<State> createState(int size, const Terms& edges, Structure structure, bool pinned) {
  std::vector<double> l1Norm(size);
  for (size_t t = 0; t < edges.weight.size(); t++) {
    l1Norm[edges.from[t]] += std::abs(edges.weight[t]);
    l1Norm[edges.to[t]] += std::abs(edges.weight[t]);
  }
  bool narrow = std::all_of(l1Norm.begin() + pinned, l1Norm.end(), [](double sum) { return sum < kNarrowField; });
  if (narrow) return std::make_unique<Walker<int32_t>>(size, edges, l1Norm, structure, pinned);
  return std::make_unique<Walker<double>>(size, edges, l1Norm, structure, pinned);
}

}  // namespace flip
