#include "cuts/separation.h"

#include <algorithm>
#include <bit>
#include <cstring>

#include "core/parallel.h"
#include "core/random.h"
#include "cuts/tuning.h"

void normalise(Cut& cut) {
  uint16_t* literal = cut.literal;
  if (cut.size == 3 && literal[0] % 2 == 0 && literal[0] / 2 < literal[1] / 2 && literal[1] / 2 < literal[2] / 2)
    return;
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

static uint64_t hashOf(const Cut& cut, uint64_t salt) {
  uint64_t words[3];
  std::memcpy(words, &cut, sizeof words);
  for (uint64_t word : words) salt = (salt ^ salt >> 29 ^ word) * 0x9e3779b97f4a7c15u;
  return salt;
}

bool Separator::isFresh(const Cut& cut) {
  const uint64_t hash = hashOf(cut, salt), bit = uint64_t(1) << (hash >> 58);
  uint64_t& word = seen[hash >> 32 & (seen.size() - 1)];
  const bool fresh = !(word & bit);
  word |= bit;
  return fresh;
}

// A cut's strength is its violation over the root of its size. A histogram finds the least strength to keep.
void Separator::keepStrongest(size_t most) {
  if (found.size() <= most) return;
  auto binOf = [&](const ViolatedCut& f) {
    return std::clamp(f.shortfall * kStrengthWeight[f.cut.size / 2] >> 9, 0, kStrengthBins - 1);
  };
  size_t counts[kStrengthBins] = {}, above = 0, kept = 0;
  for (const ViolatedCut& f : found) counts[binOf(f)]++;
  int edge = kStrengthBins - 1;
  while (above + counts[edge] < most) above += counts[edge--];
  // Ties are thinned evenly, as the scan met them in the order of their vertices.
  size_t credit = 0;
  for (const ViolatedCut& f : found) {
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
    found[kept] = found[t], kept += (found[t].cut.size >= 3) & isFresh(found[t].cut);
  }
  found.resize(kept);
}

std::span<const ViolatedCut> Separator::run(const CutKernels& kernels, const float* X, int size, int stride,
                                            std::span<const Cut> known, const SeparationPlan& plan) {
  const int fixedStride = (size + kGramPadding - 1) / kGramPadding * kGramPadding;
  entries.resize(size_t(size) * fixedStride), scratch.resize(2 * fixedStride * kChunks);
  kernels.toFixed(X, size, stride, entries.data(), fixedStride);
  const FixedGram gram{size, fixedStride, entries.data()};
  const int least = int(2 * kGramOne * plan.violation);

  const int64_t searchEntries = int64_t(plan.moves + 1) * plan.maxSize * fixedStride;
  const int searches = int(std::min<int64_t>(plan.searches, kMaxSearchEntries / searchEntries));

  found.clear();
  // Rows are scanned a batch at a time, each into a place of its own, so that their order is kept.
  rows.resize(size_t(kChunks) * size);
  for (int batch = 0; plan.triangles > 0 && batch < size; batch += kChunks) {
    const int count = std::min(kChunks, size - batch);
    int lengths[kChunks];
    forEachChunk(size, count, [&](int k) { lengths[k] = kernels.triangles(gram, batch + k, least, &rows[k * size]); });
    for (int k = 0; k < count; k++) found.insert(found.end(), &rows[k * size], &rows[k * size] + lengths[k]);
  }
  keepStrongest(plan.triangles);
  seen.assign(std::bit_ceil((known.size() + found.size() + searches) / 2 + 1), 0), salt = plan.seed;
  for (const Cut& cut : known) isFresh(cut);
  keepFresh(0);

  Random random(plan.seed);
  const size_t scanned = found.size(), starts = known.empty() ? scanned : known.size();
  grown.clear();
  for (int search = 0; starts > 0 && plan.maxSize > 3 && search < searches; search++) {
    ViolatedCut next{known.empty() ? found[random.below(int(starts))].cut : known[random.below(int(starts))], 0};
    if (next.cut.size > plan.maxSize) continue;
    const bool grows =
        next.cut.size < plan.maxSize && (next.cut.size == 3 || random.below(kGrowthDraws) < kGrowthDraws * plan.growth);
    const int grow = !grows ? kKeepSize : random.below(2) ? kGrowGreedily : random.below(size);
    found.push_back(next), grown.push_back(grow);
  }
  forEachChunk(size, kChunks, [&](int chunk) {
    for (size_t k = grown.size() * chunk / kChunks; k < grown.size() * (chunk + 1) / kChunks; k++) {
      ViolatedCut& cut = found[scanned + k];
      if (!kernels.descend(gram, cut, grown[k], plan.moves, &scratch[2 * fixedStride * chunk])) cut.shortfall = least;
    }
  });
  const auto isWeak = [&](const ViolatedCut& cut) { return cut.shortfall <= least; };
  found.erase(std::remove_if(found.begin() + scanned, found.end(), isWeak), found.end());
  keepFresh(scanned);
  keepStrongest(plan.most);
  return found;
}

size_t mapCuts(std::span<const Cut> cuts, std::span<const double> multipliers, std::span<const int32_t> image,
               std::span<Cut> mapped, std::span<double> mappedMultipliers) {
  if (cuts.empty()) return 0;
  // Only a cut with a vertex that others merge into can have gained a twin.
  std::vector<int32_t> members(1 + *std::max_element(image.begin(), image.end()) / 2), touched;
  for (int32_t literal : image) members[literal >> 1]++;
  size_t kept = 0;
  for (size_t t = 0; t < cuts.size(); t++) {
    Cut& cut = mapped[kept] = cuts[t];
    int previous = -1;
    bool isTouched = (image[cut.literal[0] >> 1] ^ cut.literal[0]) & 1;
    for (int a = 0; a < cut.size; a++) {
      const int literal = cut.literal[a] = uint16_t(image[cut.literal[a] >> 1] ^ (cut.literal[a] & 1));
      isTouched |= (literal >> 1 <= previous) | (members[literal >> 1] > 1);
      previous = literal >> 1;
    }
    if (isTouched) normalise(cut);
    if (cut.literal[0] == cut.literal[cut.size - 1]) continue;
    if (isTouched) touched.push_back(int32_t(kept));
    mappedMultipliers[kept++] = multipliers[t];
  }
  std::vector<int32_t> slots(std::bit_ceil(2 * touched.size() + 1), -1), gaps;
  for (int32_t at : touched) {
    for (uint64_t probe = hashOf(mapped[at], 0) >> 32;; probe++) {
      int32_t& twin = slots[probe & (slots.size() - 1)];
      if (twin >= 0 && std::memcmp(&mapped[twin], &mapped[at], sizeof(Cut)) != 0) continue;
      if (twin < 0)
        twin = at;
      else
        mappedMultipliers[twin] += mappedMultipliers[at], gaps.push_back(at);
      break;
    }
  }
  for (size_t k = gaps.size(); k--;)
    kept--, mapped[gaps[k]] = mapped[kept], mappedMultipliers[gaps[k]] = mappedMultipliers[kept];
  return kept;
}
