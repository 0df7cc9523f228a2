#include "low_rank/sparse_kernels.h"

#include "core/shuffles.h"

namespace ISA {
namespace {

constexpr float kSign[] = {1, -1};

// One row of a factor, in registers.
template <int rank>
struct Row {
  static constexpr int kVectors = rank / kLanes;
  Floats part[kVectors] = {};

  void add(float by, const float* other) {
#pragma GCC unroll 32
    for (int k = 0; k < kVectors; k++) part[k] += by * lanes(other + k * kLanes);
  }
  void addTo(float by, float* other) const {
#pragma GCC unroll 32
    for (int k = 0; k < kVectors; k++) lanes(other + k * kLanes) += by * part[k];
  }
  // The lanes of these two add up to a dot product.
  Floats times(const float* other) const {
    Floats sum = {};
#pragma GCC unroll 32
    for (int k = 0; k < kVectors; k++) sum += part[k] * lanes(other + k * kLanes);
    return sum;
  }
  Floats squared() const {
    Floats sum = {};
#pragma GCC unroll 32
    for (int k = 0; k < kVectors; k++) sum += part[k] * part[k];
    return sum;
  }
};

template <int value>
struct Constant {
  static constexpr int kValue = value;
};

// Calls the task with the rank as a constant.
template <int known = kSparseRankStep, class Task>
inline auto withRank(int rank, Task task) {
  if constexpr (known < kMaxSparseRank) {
    if (rank > known) return withRank<known + kSparseRankStep>(rank, task);
  }
  return task(Constant<known>{});
}

// V'b.
template <int rank>
inline Row<rank> sumOver(const Cut& cut, const float* V) {
  Row<rank> sum;
  for (int a = 0; a < cut.size; a++) sum.add(kSign[cut.literal[a] & 1], V + (cut.literal[a] >> 1) * rank);
  return sum;
}

void toRows(const float* panel, int rank, float* rows) {
  for (int q = 0; q < rank; q += kLanes) {
    Floats block[kLanes];
    for (int r = 0; r < kLanes; r++) block[r] = lanes(panel + (q + r) * kLanes);
    transpose(block);
    for (int r = 0; r < kLanes; r++) lanes(rows + r * rank + q) = block[r];
  }
}

void collect(float* rows, int count, long step, int rank, float* panel) {
  for (int q = 0; q < rank; q += kLanes) {
    Floats block[kLanes] = {};
    for (float* set = rows + q; set < rows + count * step; set += step) {
      for (int r = 0; r < kLanes; r++) block[r] += lanes(set + r * rank), lanes(set + r * rank) = Floats{};
    }
    transpose(block);
    for (int r = 0; r < kLanes; r++) lanes(panel + (q + r) * kLanes) = block[r];
  }
}

template <int rank>
ObjectiveTerms addObjectiveWith(SparseView C, float barrier, const float* shift, int first, int last, const float* V,
                                float* G) {
  ObjectiveTerms terms{};
  for (int v = first; v < last; v++) {
    Row<rank> own, sum;
    own.add(1, V + v * rank);
    for (int at = C.start[v]; at < C.start[v + 1]; at++) sum.add(C.value[at], V + C.column[at] * rank);
    terms.objective += sumOf(sum.times(V + v * rank)) / 2;
    for (int at = C.start[v]; barrier > 0 && at < C.start[v + 1]; at++) {
      const float x = sumOf(own.times(V + C.column[at] * rank));
      sum.add(-barrier * x, V + C.column[at] * rank), terms.barrier += barrier * (1 - x * x) / 4;
    }
    sum.add(-shift[v], V + v * rank);
    sum.addTo(1, G + v * rank);
  }
  return terms;
}

ObjectiveTerms addObjective(SparseView C, float barrier, const float* shift, int first, int last, const float* V,
                            int rank, float* G) {
  return withRank(rank,
                  [&](auto known) { return addObjectiveWith<known.kValue>(C, barrier, shift, first, last, V, G); });
}

// Cuts go a batch at a time, so that no branch waits for a sum across lanes.
template <int rank>
PenaltyTerms addCutsWith(const Cut* cuts, const ConstraintView& state, int first, int last, const float* V, float* G) {
  constexpr int kBatch = 16;
  PenaltyTerms terms{};
  Row<rank> sums[kBatch];
  for (; first < last; first += kBatch) {
    const int count = last - first < kBatch ? last - first : kBatch;
    int active[kBatch + 1], live = 0;
    float augmented = 0, plain = 0;
    for (int k = 0; k < count; k++) {
      const Row<rank> sum = sums[k] = sumOver<rank>(cuts[first + k], V);
      state.violation[first + k] = (1 - sumOf(sum.squared())) / 2;
    }
    for (int k = 0, t = first; k < count; k++, t++) {
      const float lambda = state.multiplier[t], rho = state.penalty[t], g = state.violation[t];
      const float least = -lambda / rho, move = g > least ? g : least, raw = lambda + rho * g;
      const float mu = state.trial[t] = (raw + __builtin_fabsf(raw)) / 2;
      augmented += move * (mu + lambda), plain += mu * g;
      active[live] = k, live += mu > 0;
    }
    terms.augmented += augmented / 2, terms.plain += plain;
    for (int k = 0; k < live; k++) {
      const Cut& cut = cuts[first + active[k]];
      const Row<rank> sum = sums[active[k]];
      const float mu = state.trial[first + active[k]];
      for (int a = 0; a < cut.size; a++) sum.addTo(mu * kSign[cut.literal[a] & 1], G + (cut.literal[a] >> 1) * rank);
    }
  }
  return terms;
}

PenaltyTerms addCuts(const Cut* cuts, const ConstraintView& state, int first, int last, const float* V, int rank,
                     float* G) {
  return withRank(rank, [&](auto known) { return addCutsWith<known.kValue>(cuts, state, first, last, V, G); });
}

template <int rank>
void setPenaltiesWith(const Cut* cuts, int count, const float* V, const float* multiplier, float scale, float floor,
                      float* penalty, float* curvature) {
  for (int t = 0; t < count; t++) {
    const Cut& cut = cuts[t];
    const Row<rank> sum = sumOver<rank>(cut, V);
    float room[kMaxLiterals], total = 0;
    for (int a = 0; a < cut.size; a++) {
      const float field = sumOf(sum.times(V + (cut.literal[a] >> 1) * rank));
      total += room[a] = floor + (1 - floor) * __builtin_fabsf(1 - field * field);
    }
    const float rho = penalty[t] = scale / total, by = multiplier[t] > 0 ? rho : rho / 2;
    for (int a = 0; a < cut.size; a++) curvature[cut.literal[a] >> 1] += by * room[a];
  }
}

void setPenalties(const Cut* cuts, int count, const float* V, int rank, const float* multiplier, float scale,
                  float floor, float* penalty, float* curvature) {
  withRank(rank, [&](auto known) {
    setPenaltiesWith<known.kValue>(cuts, count, V, multiplier, scale, floor, penalty, curvature);
  });
}

float dot(const float* a, const float* b, int rank) {
  Floats sum = {};
  for (int q = 0; q < rank; q += kLanes) sum += lanes(a + q) * lanes(b + q);
  return sumOf(sum);
}

void gram(const float* V, int rank, const int32_t* vertices, int stride, float* scratch, float* X) {
  constexpr int kRows = 8;
  for (int i = 0; i < stride; i++) {
    for (int q = 0; q < rank; q++) scratch[(i / kLanes * rank + q) * kLanes + i % kLanes] = V[vertices[i] * rank + q];
  }
  for (int j = 0; j < stride; j += kLanes) {
    for (int i = 0; i < stride; i += kRows) {
      const float* row[kRows];
      for (int r = 0; r < kRows; r++) row[r] = V + vertices[i + r] * rank;
      Floats sum[kRows] = {};
      for (int q = 0; q < rank; q++) {
#pragma GCC unroll 8
        for (int r = 0; r < kRows; r++) sum[r] += row[r][q] * lanes(scratch + j * rank + q * kLanes);
      }
      for (int r = 0; r < kRows; r++) lanes(X + (i + r) * stride + j) = sum[r];
    }
  }
}

}  // namespace

const SparseKernels sparseKernels = {toRows, collect, addObjective, addCuts, setPenalties, dot, gram};

}  // namespace ISA
