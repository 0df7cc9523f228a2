#include "penalty/cliques.h"

#include <algorithm>
#include <cmath>
#include <span>

namespace {

// Couplings from the first share of the seed's level join a clique. Its own level is the median of those under the
// second.
constexpr double kLeastLevel = 0.7, kMostLevel = 1.4;
// Pairs in several rows are above the level, so only this share must be this near to it.
constexpr double kEvenShare = 0.4, kEvenWithin = 0.1;
// The objective may make a clique less even, if no other vertex is coupled to more than this share of it.
constexpr double kIsolated = 0.5;
// A vertex's seeds go down to this share of its strongest coupling,
constexpr double kWeakestSeed = 1.0 / 8;
// and at each level it may visit so many arcs for each of its own, and so many more.
constexpr int64_t kVisitsPerArc = 30, kFixedVisits = 200;
// A pass ends after so many vertices in a row that have couplings and are in no clique.
constexpr int kMostBarren = 16;

}  // namespace

CliqueSearch::CliqueSearch(std::vector<int32_t> start, std::vector<int32_t> neighbour, std::vector<double> q,
                           double maximalAt)
    : start_(std::move(start)),
      neighbour_(std::move(neighbour)),
      q_(std::move(q)),
      maximalAt_(maximalAt),
      size_(int(start_.size()) - 1),
      sign_(size_),
      count_(size_),
      isCovered_(q_.size()) {}

bool CliqueSearch::isDone() const { return vertex_ >= size_ || barren_ >= kMostBarren; }

std::vector<Clique> CliqueSearch::next() {
  const int u = vertex_++;
  double strongest = 0;
  for (int arc = start_[u]; arc < start_[u + 1]; arc++) strongest = std::max(strongest, std::fabs(q_[arc]));
  std::vector<Clique> cliques;
  double level = INFINITY;
  int64_t limit = 0;
  for (int arc : seedsAt(u, kWeakestSeed * strongest)) {
    if (std::fabs(q_[arc]) < kLeastLevel * level) {
      level = std::fabs(q_[arc]);
      limit = visits_ + kFixedVisits + kVisitsPerArc * degreeOf(u);
    }
    if (isCovered_[arc] || visits_ > limit) continue;
    if (std::optional<Clique> clique = grownFrom(u, arc)) cliques.push_back(std::move(*clique));
  }
  const auto first = isCovered_.begin() + start_[u], last = isCovered_.begin() + start_[u + 1];
  if (strongest > 0) barren_ = std::find(first, last, true) == last ? barren_ + 1 : 0;
  return cliques;
}

// The strongest first.
std::vector<int32_t> CliqueSearch::seedsAt(int u, double least) const {
  // More cliques than bits are those of conflicts. Among those, only bits that are alike can make a row.
  const auto isHopeless = [&](int arc) {
    const auto found = cliquesAt_.find(std::fabs(q_[arc]));
    return found != cliquesAt_.end() && found->second > size_ && degreeOf(u) != degreeOf(neighbour_[arc]);
  };
  std::vector<int32_t> seeds;
  for (int arc = start_[u]; arc < start_[u + 1]; arc++)
    if (!isCovered_[arc] && std::fabs(q_[arc]) > least && !isHopeless(arc)) seeds.push_back(arc);
  std::stable_sort(seeds.begin(), seeds.end(), [&](int a, int b) { return std::fabs(q_[a]) > std::fabs(q_[b]); });
  return seeds;
}

// Counts the clique, and covers its arcs.
std::optional<Clique> CliqueSearch::grownFrom(int u, int seed) {
  const double level = std::fabs(q_[seed]), least = kLeastLevel * level;
  Vertices vertices{u, neighbour_[seed]};
  sign_[u] = 1, sign_[neighbour_[seed]] = q_[seed] > 0 ? 1 : -1;
  for (int x : join(vertices, least)) vertices.push_back(x);
  peel(vertices, least);
  while (vertices.size() > 2) {
    const Vertices joined = join(vertices, least);
    if (joined.empty()) break;
    for (size_t k = 1; k < joined.size(); k++) sign_[joined[k]] = 0;
    vertices.push_back(joined[0]);
  }
  const Vertices weaker = vertices.size() > 2 ? join(vertices, maximalAt_ * level) : Vertices();
  for (int x : weaker) sign_[x] = 0;
  const bool isMaximal = vertices.size() > 2 && weaker.empty();
  const bool isIsolated = mostJoined_ <= kIsolated * double(vertices.size());
  std::optional<Clique> clique;
  if (const auto median = isMaximal ? medianIfEven(vertices, level, isIsolated) : std::nullopt) {
    clique = Clique{vertices, {}, *median};
    for (int x : vertices) clique->signs.push_back(sign_[x]);
    cliquesAt_[*median]++;
    eachArcWithin(vertices, [&](int arc, double) { isCovered_[arc] = true; });
  }
  for (int x : vertices) sign_[x] = 0;
  return clique;
}

std::optional<double> CliqueSearch::medianIfEven(const Vertices& vertices, double level, bool isIsolated) const {
  std::vector<double> atLevel;
  eachArcWithin(vertices, [&](int, double coupling) {
    if (coupling <= kMostLevel * level) atLevel.push_back(coupling);
  });
  if (atLevel.empty()) return std::nullopt;
  const auto middle = atLevel.begin() + atLevel.size() / 2;
  std::nth_element(atLevel.begin(), middle, atLevel.end());
  const double median = *middle;
  const auto even =
      std::count_if(atLevel.begin(), atLevel.end(), [&](double q) { return std::fabs(q / median - 1) <= kEvenWithin; });
  const size_t arcs = vertices.size() * (vertices.size() - 1);
  const bool isEven = double(even) >= kEvenShare * double(arcs) || (isIsolated && atLevel.size() == arcs);
  return isEven ? std::optional(median) : std::nullopt;
}

// The vertices that are coupled to all the members, by at least so much and with fitting signs. They get their signs.
CliqueSearch::Vertices CliqueSearch::join(const Vertices& members, double least) {
  // Without branches, which random couplings would defeat.
  size_t touched = 0;
  for (int member : members) {
    touched_.resize(std::max(touched_.size(), touched + degreeOf(member)));
    visits_ += degreeOf(member);
    const int sign = sign_[member];
    for (int arc = start_[member], end = start_[member + 1]; arc < end; arc++) {
      const int x = neighbour_[arc];
      const int change = (sign_[x] == 0) * sign * ((q_[arc] >= least) - (q_[arc] <= -least));
      touched_[touched] = x, touched += (change != 0) & (count_[x] == 0);
      count_[x] += change;
    }
  }
  Vertices joined;
  mostJoined_ = 0;
  for (int x : std::span(touched_).first(touched)) {
    mostJoined_ = std::max(mostJoined_, std::abs(count_[x]));
    if (size_t(std::abs(count_[x])) == members.size()) joined.push_back(x), sign_[x] = count_[x] > 0 ? 1 : -1;
    count_[x] = 0;
  }
  return joined;
}

// Removes the vertex with the fewest fitting couplings until a clique is left.
void CliqueSearch::peel(Vertices& vertices, double least) {
  if (vertices.size() <= 3) return;
  const auto countAround = [&](int v, int change) {
    visits_ += degreeOf(v);
    for (int arc = start_[v]; arc < start_[v + 1]; arc++)
      count_[neighbour_[arc]] += change * (q_[arc] * (sign_[v] * sign_[neighbour_[arc]]) >= least);
  };
  for (int v : vertices) countAround(v, 1);
  while (vertices.size() > 1) {
    const auto worst =
        std::min_element(vertices.begin(), vertices.end(), [&](int a, int b) { return count_[a] < count_[b]; });
    if (count_[*worst] >= int(vertices.size()) - 1) break;
    countAround(*worst, -1);
    sign_[*worst] = 0, count_[*worst] = 0;
    vertices.erase(worst);
  }
  for (int v : vertices) count_[v] = 0;
}
