// Local searches for good feasible points. Each leaves the best one that it meets in the State.
#pragma once

#include <memory>

#include "feasible/state.h"

namespace feasible {

// Meets all the squared equalities at once by up to three flips. Each flip has a hash of its effect on them, and the
// hashes add, so a table of all pairs of flips finds in one look-up the pairs that finish what a first flip began.
// Where equalities are many, a walk almost never steps on a feasible point, but it often passes this near to one.
class Completions {
 public:
  // Stays empty where it would not help, or would be too large.
  explicit Completions(const State& state);
  // Records the best points in reach, and returns whether any was found, better or not.
  bool complete(State& state, Random& random) const;

 private:
  // Each is a literal 2v + (whether the flip starts from s_v = -1), or 0 for no flip.
  struct Pair {
    uint32_t check;
    uint16_t first, second;
  };
  std::vector<uint64_t> rowHash_, flipHash_, filter_;
  std::vector<int> start_;
  std::vector<Pair> pairs_;
  int shift_ = 0;
};

// A search goes by short steps, between any two of which it may be paused or given up.
class Search {
 public:
  virtual ~Search() = default;
  // Returns false, having done nothing, once the search is over.
  virtual bool step() = 0;
  int64_t moves = 0;
};

// A search ends after so many moves, or once the State's work has reached `work`.
struct Budget {
  int64_t moves, work;
};

// Tabu search on single flips, which may violate rows at a penalty. Stops early if `untilFeasible`.
std::unique_ptr<Search> penaltyTabu(State&, const Completions&, Budget, bool untilFeasible, Random&);

// Ascent from the best point by single flips and swaps that keep it feasible.
std::unique_ptr<Search> swapAscent(State&);

// Whether all rows are one-hot, with no vertex in more than two: assignments, matchings, labellings.
bool isAssignment(const State&);
// Tabu search from the best point on exchanges that keep such rows met.
std::unique_ptr<Search> exchangeTabu(State&, Budget, Random&);

// Whether each vertex is in exactly one one-hot row, and all rows are linear.
bool isChoice(const State&);
// Annealing on moves that keep those rows met, for about as long as so many moves of tabu search would take.
std::unique_ptr<Search> choiceAnnealing(State&, Budget, Random&);
// The same by sweeps at a steered temperature, for a problem with no other rows.
std::unique_ptr<Search> choiceSweeps(State&, Budget, Random&);

// For such a problem: whether there are other rows, but not many, and no vertex is in two of them.
bool hasCapacities(const State&);
std::unique_ptr<Search> choiceTabu(State&, Budget, Random&);

// Annealing on flips and swaps, whose steps cost no more than the rows and terms that they touch. A move is a sweep. It
// cools by whichever part of its budget runs out sooner, and then makes cold sweeps until the point is feasible.
std::unique_ptr<Search> annealing(State&, Budget, Random&);

}  // namespace feasible
