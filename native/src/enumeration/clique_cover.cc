#include "enumeration/clique_cover.h"

#include <algorithm>
#include <cmath>
#include <numeric>

double independentSets(double vertices, double arcs, double most) {
  const double apart = 1 - arcs / (vertices * (vertices - 1));
  double sum = 0;
  for (double size = 0, sets = 1; sets >= 1 && sum <= most; size++)
    sum += sets, sets *= (vertices - size) / (size + 1) * std::pow(apart, size);
  return sum;
}

CliqueCover::CliqueCover(int size, Propagator& rows) : work_(rows.work), placeOf_(2 * size, -1) {
  std::vector<int> degree(2 * size);
  for (int literal = 2; literal < 2 * size; literal++) {
    for (Word word : rows.implied(literal)) degree[literal] += std::popcount(word);
    if (degree[literal] > 0) literals_.push_back(literal);
  }
  const double arcs = std::accumulate(degree.begin(), degree.end(), 0.);
  if (independentSets(double(literals_.size()), arcs, kMostCoveredSets) > kMostCoveredSets) literals_.clear();
  std::ranges::stable_sort(literals_, {}, [&](int literal) { return degree[literal]; });
  const size_t count = literals_.size();
  words_ = (count + 63) / 64;
  conflicts_.resize(count * words_), open_.resize(words_), joinable_.resize(words_), left_.resize(count);
  for (size_t place = 0; place < count; place++) placeOf_[literals_[place]] = int(place);
  for (size_t place = 0; place < count; place++) {
    const auto implied = rows.implied(literals_[place]);
    for (size_t w = 0; w < implied.size(); w++) {
      forEachLiteral(int(w), implied[w], [&](int literal) {
        const int other = placeOf_[literal ^ 1];
        conflicts_[place * words_ + (other >> 6)] |= Word(other != int(place)) << (other & 63);
      });
    }
    work_ += kImpliedWordWork * (implied.size() + degree[literals_[place]]);
  }
}

CliqueCover::Result CliqueCover::cover(int64_t limit) {
  Result result{0, 0};
  for (size_t begin = 0, end = words_;;) {
    while (begin < end && !open_[begin]) begin++;
    while (begin < end && !open_[end - 1]) end--;
    if (begin == end) break;
    result.literal = literals_[64 * end - 1 - std::countl_zero(open_[end - 1])];
    std::copy(&open_[begin], open_.data() + end, &joinable_[begin]);
    int64_t share = INT64_MAX;
    clique_.clear();
    for (size_t w = begin; w < end; w++) {
      while (joinable_[w]) {
        const int place = int(64 * w) + std::countr_zero(joinable_[w]);
        for (size_t later = w; later < end; later++) joinable_[later] &= conflicts_[place * words_ + later];
        clique_.push_back(place), share = std::min(share, left_[place]);
      }
    }
    work_ += kCliqueWork + int64_t(clique_.size()) * (kMemberWork + int64_t(end - begin));
    if ((result.gain += share) >= limit) break;
    for (int place : clique_) open_[place >> 6] ^= Word((left_[place] -= share) == 0) << (place & 63);
  }
  std::ranges::fill(open_, 0);
  return result;
}
