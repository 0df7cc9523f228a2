// The floating-point Cholesky test on a sparse matrix. The rows are put in the reverse order of Cuthill and McKee,
// which gathers the entries near the diagonal. The factor is zero left of each row's first entry, so only the rest, the
// envelope, is stored and worked on (George and Liu, 1981).
#pragma once

#include <span>

#include "algebra/sparse_matrix.h"
#include "core/buffer.h"

class Envelope {
 public:
  enum class State { kFailed, kFactored, kPaused };

  // Chooses the order for this pattern.
  void analyse(const SparseMatrix<double>& M);
  // Starts on Diag(diagonal) - M, for the M that was analysed.
  void begin(const SparseMatrix<double>& M, std::span<const double> diagonal);
  // Goes on for about so many multiplications.
  State advance(double most);
  // After it has run to its end with the factor L: for each row, a bound on the sum of the sizes of that row of
  // LL' - (Diag(diagonal) - M). Empty before that.
  std::vector<double> errors() const;

 private:
  // Of each vertex in the order.
  std::vector<int32_t> position;
  // The rows fall into panels of kPanelRows. Each is stored column by column, from the first panel of columns in which
  // it has an entry up to the diagonal. Its column c is at L[offset + c * kPanelRows].
  std::vector<int32_t> firstPanel;
  std::vector<int64_t> offset;
  int64_t length = 0;
  Buffer<double> L;
  // The panels of columns that are done, and whether all their pivots were positive.
  int done = 0;
  bool holds = false;
};
