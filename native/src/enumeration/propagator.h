// Propagation of rows by their least and greatest activities, to the same fixpoint as the proof checker reaches.
//
// The literal 2v + b says that bit v is b. Each row is compiled to the cheapest form that forces exactly what its
// activities force: implications between literals, held as bit sets (rows on two bits, at-most-one rows, sums of
// forbidden products); a slack counter for each other side of a linear row; or a fresh evaluation for a quadratic row.
#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "core/bit_function.h"
#include "enumeration/tuning.h"

class Propagator {
 public:
  using Word = uint64_t;
  // The literals of a word that say "is 0".
  static constexpr Word kZeros = 0x5555'5555'5555'5555;

  // A literal that uses up some of a side's slack.
  struct Use {
    int literal;
    int64_t amount;
  };

  Propagator(int size, const Rows& rows);

  enum Status { kViolated, kSettled, kPaused };

  // Each fixes bits, and leaves what follows to `settle`: those that the rows force from the start, or one literal.
  // They return false when a row is violated.
  bool start();
  bool assume(int literal) { return set(literal); }
  // Propagates to the fixpoint. After a slice of work it pauses instead, and the next call goes on.
  Status settle();

  // The state can go back to a mark that was taken at a fixpoint.
  size_t mark() const { return trailSize_; }
  void undo(size_t mark) {
    while (trailSize_ > mark) trailSize_--, *trail_[trailSize_].cell = trail_[trailSize_].before;
  }

  int words() const { return words_; }
  Word held(int word) const { return held_[word]; }
  bool holds(int literal) const { return held_[literal >> 6] >> (literal & 63) & 1; }
  bool isFree(int v) const { return (held_[v >> 5] >> (2 * v & 63) & 3) == 0; }
  // The free bits of a word, each as its literal "is 0".
  Word freeIn(int word) const { return ~(held_[word] | held_[word] >> 1) & kZeros; }

  // Of the unmet at-least-one rows, the one with the fewest choices for each time it has failed (Boussemart, Hemery,
  // Lecoutre and Sais, 2004). One of its free uses must be false; there are `choices` of them. Empty if all are met.
  std::span<const Use> tightestChoice(int& choices);
  // The literals that follow at once from this one, as words; none if nothing does.
  std::span<const Word> implied(int literal) const { return implied_[literal]; }
  // For each bit, how strongly the rows depend on it.
  const std::vector<double>& importance() const { return importance_; }

  // In units of about a nanosecond.
  int64_t work = 0;

 private:
  struct Watch {
    int side;
    int64_t amount;
  };
  // Its uses run from `begin` up to `end`, largest first.
  struct Side {
    int begin, end;
    int64_t largest, failures;
  };
  struct Quadratic {
    BitFunction f;
    int64_t lower, upper;
    bool stale;
  };
  struct Change {
    Word* cell;
    Word before;
  };

  void addSmallRow(const BitFunction& f, int64_t lower, int64_t upper);
  void addSide(const BitFunction& f, int sign, int64_t limit);
  bool addForbiddenProducts(const BitFunction& f, int64_t lower, int64_t upper);
  Word* impliedBy(int literal);
  void forbid(int a, int b);

  void store(Word& cell, Word value) {
    if (trailSize_ == trail_.size()) trail_.resize(2 * trailSize_ + 64);
    trail_[trailSize_++] = {&cell, cell};
    cell = value;
  }
  bool set(int literal);
  bool follow(int literal);
  bool tighten(int side);
  bool revise(const Quadratic& row, int sign, int64_t limit);

  int words_;
  bool violated_ = false;
  std::vector<int> units_;
  // A literal is watched if anything follows from it.
  std::vector<Word> held_, watched_;
  std::vector<std::vector<Word>> implied_;
  std::vector<std::vector<Watch>> watches_;
  std::vector<Side> sides_;
  // Signed numbers, kept as words so that one trail serves for all.
  std::vector<Word> slack_;
  std::vector<Use> uses_;
  std::vector<int> clauses_;
  std::vector<Quadratic> quadratics_;
  std::vector<std::vector<int>> quadraticsOf_;
  std::vector<double> importance_;

  std::vector<Change> trail_;
  size_t trailSize_ = 0;
  std::vector<int> queue_, stale_;
  int queued_ = 0, followed_ = 0;
  std::vector<int64_t> linear_, cost_;
  std::vector<BitFunction::Product> live_;
};

// Calls `visit` with the number of each set bit of a word of literals.
template <class Visit>
inline void forEachLiteral(int word, Propagator::Word bits, Visit visit) {
  for (; bits; bits &= bits - 1) visit(64 * word + std::countr_zero(bits));
}
