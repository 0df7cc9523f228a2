#include "separation.h"

#include <algorithm>
#include <bit>

void normalise(Cut& cut) {
  uint16_t* literal = cut.literal;
  uint16_t sorted[kMaxLiterals];
  for (int a = 0; a < cut.size; a++) {
    int place = 0;
    for (int b = 0; b < a; b++) place += literal[b] <= literal[a];
    for (int b = a + 1; b < cut.size; b++) place += literal[b] < literal[a];
    sorted[place] = literal[a];
  }
  int size = 0;
  for (int a = 0; a < cut.size; a++) {
    if (size > 0 && literal[size - 1] == (sorted[a] ^ 1))
      size--;
    else
      literal[size++] = sorted[a];
  }
  const int negated = literal[0] & 1;
  for (int a = 0; a < kMaxLiterals; a++) literal[a] = a < size ? literal[a] ^ negated : 0;
  cut.size = uint16_t(size);
}

void CutSet::clear(size_t capacity) { slots.assign(std::bit_ceil(3 * capacity + 1), Slot{0, 0}); }

int32_t CutSet::insert(const Cut& cut, int32_t number) {
  struct Words {
    uint64_t word[3];
  };
  uint64_t mixed = 0;
  for (uint64_t word : std::bit_cast<Words>(cut).word) mixed = (mixed ^ mixed >> 29 ^ word) * 0x9e3779b97f4a7c15u;
  const uint32_t hash = uint32_t(mixed >> 32) | 1;
  for (size_t at = hash >> 1;; at++) {
    Slot& slot = slots[at & (slots.size() - 1)];
    if (slot.hash == 0) slot = {hash, number};
    if (slot.hash == hash) return slot.number;
  }
}

// A cut's strength is its violation over the root of its size. A histogram finds the least strength to keep.
void Separator::keepStrongest(size_t most) {
  if (found.size() <= most) return;
  constexpr int kBins = 1024, kWeight[] = {0, 148, 114, 97, 85, 77};
  auto binOf = [&](const Found& f) { return std::clamp(f.shortfall * kWeight[f.cut.size / 2] >> 9, 0, kBins - 1); };
  size_t counts[kBins] = {}, above = 0, kept = 0;
  for (const Found& f : found) counts[binOf(f)]++;
  int edge = kBins - 1;
  while (above + counts[edge] < most) above += counts[edge--];
  // Ties are thinned evenly, as the scan met them in the order of their vertices.
  size_t credit = 0;
  for (const Found& f : found) {
    const int bin = binOf(f);
    if (bin == edge) credit += most - above;
    const bool due = credit >= counts[edge] && bin == edge;
    if (due) credit -= counts[edge];
    found[kept] = f, kept += bin > edge || due;
  }
  found.resize(kept);
}

void Separator::keepFresh(size_t from) {
  size_t kept = from;
  for (size_t t = from; t < found.size(); t++) {
    normalise(found[t].cut);
    if (found[t].cut.size >= 3 && seen.insert(found[t].cut, int32_t(t)) == int32_t(t)) found[kept++] = found[t];
  }
  found.resize(kept);
}

std::span<const Found> Separator::run(const CutKernels& kernels, const float* X, int size, int stride,
                                      std::span<const Cut> known, const SeparationPlan& plan) {
  const int fixedStride = (size + kGramPadding - 1) / kGramPadding * kGramPadding;
  entries.resize(size_t(size) * fixedStride), scratch.resize(2 * fixedStride), row.resize(size);
  kernels.toFixed(X, size, stride, entries.data(), fixedStride);
  const FixedGram gram{size, fixedStride, entries.data()};
  const int least = int(2 * kGramOne * plan.violation);

  found.clear();
  for (int i = 0; plan.triangles > 0 && i < size; i++) {
    found.insert(found.end(), row.begin(), row.begin() + kernels.triangles(gram, i, least, row.data()));
  }
  keepStrongest(plan.triangles);
  seen.clear(known.size() + found.size() + plan.searches);
  for (const Cut& cut : known) seen.insert(cut, -1);
  keepFresh(0);

  uint64_t state = plan.seed;
  auto below = [&](uint64_t count) {
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (state >> 32) * count >> 32;
  };
  const size_t scanned = found.size(), starts = known.empty() ? scanned : known.size();
  for (int search = 0; starts > 0 && plan.maxSize > 3 && search < plan.searches; search++) {
    Found next{known.empty() ? found[below(starts)].cut : known[below(starts)], 0};
    if (next.cut.size > plan.maxSize) continue;
    const bool grows = next.cut.size < plan.maxSize && (next.cut.size == 3 || below(1024) < 1024 * plan.growth);
    const int grow = !grows ? kKeepSize : below(2) ? kGrowGreedily : int(below(size));
    if (kernels.descend(gram, next, grow, plan.moves, scratch.data()) && next.shortfall > least) found.push_back(next);
  }
  keepFresh(scanned);
  keepStrongest(plan.most);
  return found;
}

void mapCuts(std::vector<Cut>& cuts, std::vector<double>& multipliers, std::span<const int32_t> image) {
  CutSet seen;
  seen.clear(cuts.size());
  int32_t kept = 0;
  for (size_t t = 0; t < cuts.size(); t++) {
    Cut cut = cuts[t];
    bool ordered = true;
    for (int a = 0; a < cut.size; a++) {
      cut.literal[a] = uint16_t(image[cut.literal[a] >> 1] ^ (cut.literal[a] & 1));
      ordered &= a == 0 ? !(cut.literal[0] & 1) : cut.literal[a] >> 1 > cut.literal[a - 1] >> 1;
    }
    if (!ordered) normalise(cut);
    if (cut.literal[0] == cut.literal[cut.size - 1]) continue;
    const int32_t twin = seen.insert(cut, kept);
    if (twin < kept)
      multipliers[twin] += multipliers[t];
    else
      cuts[kept] = cut, multipliers[kept++] = multipliers[t];
  }
  cuts.resize(kept), multipliers.resize(kept);
}
