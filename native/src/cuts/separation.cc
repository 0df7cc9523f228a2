#include "cuts/separation.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>

#include "core/parallel.h"
#include "core/random.h"
#include "cuts/tuning.h"

// Without a branch that depends on the literals, unless two of them cancel.
template <int size>
static void normaliseWith(Cut& cut) {
  int sorted[size];
#pragma GCC unroll 11
  for (int a = 0; a < size; a++) {
    int rising = cut.literal[a];
#pragma GCC unroll 11
    for (int b = 0; b < a; b++) {
      const int lower = std::min(sorted[b], rising);
      rising += sorted[b] - lower, sorted[b] = lower;
    }
    sorted[a] = rising;
  }
  int length = size;
  bool cancels = false;
#pragma GCC unroll 11
  for (int a = 1; a < size; a++) cancels |= sorted[a - 1] == (sorted[a] ^ 1);
  if (cancels) {
    length = 0;
    for (int literal : std::to_array(sorted)) {
      if (length > 0 && sorted[length - 1] == (literal ^ 1))
        length--;
      else
        sorted[length++] = literal;
    }
  }
  cut = {uint16_t(length), {}};
#pragma GCC unroll 11
  for (int a = 0; a < size; a++) cut.literal[a] = uint16_t(a < length ? sorted[a] ^ (sorted[0] & 1) : 0);
}

void normalise(Cut& cut) {
  constexpr decltype(&normalise) with[] = {normaliseWith<1>, normaliseWith<3>, normaliseWith<5>,
                                           normaliseWith<7>, normaliseWith<9>, normaliseWith<11>};
  with[cut.size / 2](cut);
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

// A cut's strength is its violation over a power of its size. A histogram finds the least strength to keep.
static void keepStrongest(std::vector<ViolatedCut>& found, size_t most, float sizePower) {
  if (found.size() <= most) return;
  int weights[kMaxLiterals / 2 + 1];
  for (int k = 0; k <= kMaxLiterals / 2; k++) weights[k] = int(kTriangleWeight * std::pow(3. / (2 * k + 1), sizePower));
  auto binOf = [&](const ViolatedCut& f) {
    return std::clamp(f.shortfall * weights[f.cut.size / 2] >> 9, 0, kStrengthBins - 1);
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

void Separator::keepFresh(std::vector<ViolatedCut>& cuts) {
  for (ViolatedCut& violated : cuts) normalise(violated.cut);
  size_t kept = 0;
  for (const ViolatedCut& violated : cuts) {
    const bool isKept = (violated.cut.size >= 3) & isFresh(violated.cut);
    cuts[kept] = violated, kept += isKept;
  }
  cuts.resize(kept);
}

std::span<const ViolatedCut> Separator::run(const CutKernels& kernels, const float* X, int size, int stride,
                                            std::span<const Cut> known, const SeparationPlan& plan) {
  const int fixedStride = (size + kGramPadding - 1) / kGramPadding * kGramPadding;
  entries.resize(size_t(size) * fixedStride);
  kernels.toFixed(X, size, stride, entries.data(), fixedStride);
  const FixedGram gram{size, fixedStride, entries.data()};
  const int least = int(2 * kGramOne * plan.violation);

  const int64_t searchEntries = int64_t(plan.moves + 1) * plan.maxSize * fixedStride;
  const int searches =
      int(std::min<int64_t>({plan.searches, kMaxSearchEntries / searchEntries, kMaxWalkedCuts / (plan.moves + 1)}));

  found.clear();
  // Rows are scanned a batch at a time, each into a place of its own, so that their order is kept.
  rows.resize(std::max(rows.size(), size_t(kChunks) * size));
  for (int batch = 0; plan.triangles > 0 && batch < size; batch += kChunks) {
    const int count = std::min(kChunks, size - batch);
    int lengths[kChunks];
    forEachChunk(size, count, [&](int k) { lengths[k] = kernels.triangles(gram, batch + k, least, &rows[k * size]); });
    for (int k = 0; k < count; k++) found.insert(found.end(), &rows[k * size], &rows[k * size] + lengths[k]);
  }
  keepStrongest(found, plan.triangles, plan.sizePower);
  seen.assign(std::bit_ceil((known.size() + found.size() + 2 * plan.most) / 2 + 1), 0), salt = plan.seed;
  for (const Cut& cut : known) isFresh(cut);
  keepFresh(found);

  chooseStarts(known, size, searches, plan);
  walk(kernels, gram, plan.moves, least);
  // Sorting a cut's literals costs as much as finding it, so the weakest go first. Some of the rest are known.
  keepStrongest(walked, size_t(kSpareCuts * plan.most), plan.sizePower);
  keepFresh(walked);
  found.insert(found.end(), walked.begin(), walked.end());
  keepStrongest(found, plan.most, plan.sizePower);
  return found;
}

void Separator::chooseStarts(std::span<const Cut> known, int size, int searches, const SeparationPlan& plan) {
  Random random(plan.seed);
  const int count = int(known.empty() ? found.size() : known.size()), largest = std::min(plan.maxSize, size);
  for (auto& ofSize : starts) ofSize.clear();
  for (int search = 0; count > 0 && search < searches; search++) {
    const Cut& cut = known.empty() ? found[random.below(count)].cut : known[random.below(count)];
    const bool grows =
        cut.size + 2 <= largest && (cut.size == 3 || random.below(kGrowthDraws) < kGrowthDraws * plan.growth);
    const int grown = cut.size + 2 * grows, vertex = random.below(2 * size) - size;
    if (grown > 3 && grown <= largest) starts[grown / 2].push_back({cut, int16_t(grown), int16_t(vertex)});
  }
}

// Each chunk's cuts go to a place of their own, so that threads do not change their order.
void Separator::walk(const CutKernels& kernels, const FixedGram& gram, int moves, int least) {
  batches.clear();
  for (const auto& ofSize : starts)
    for (size_t first = 0; first < ofSize.size(); first += kWalksAtOnce)
      batches.emplace_back(&ofSize[first], std::min<size_t>(kWalksAtOnce, ofSize.size() - first));
  const size_t chunks = gram.size < kLeastSharedSize ? 1 : kChunks;
  const size_t room = (batches.size() + chunks - 1) / chunks * kWalksAtOnce * (moves + 1),
               memory = kWalkRows * gram.stride;
  rows.resize(std::max(rows.size(), chunks * room)), scratch.resize(chunks * memory);
  size_t lengths[kChunks];
  forEachChunk(gram.size, int(chunks), [&](int chunk) {
    size_t length = 0;
    for (size_t b = chunk; b < batches.size(); b += chunks)
      length += kernels.walk(gram, batches[b].data(), int(batches[b].size()), moves, least,
                             &rows[chunk * room + length], &scratch[chunk * memory]);
    lengths[chunk] = length;
  });
  walked.clear();
  for (size_t chunk = 0; chunk < chunks; chunk++)
    walked.insert(walked.end(), rows.data() + chunk * room, rows.data() + chunk * room + lengths[chunk]);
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
