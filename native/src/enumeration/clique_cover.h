// The colouring bound of the searches for a heaviest clique, on the conflicts between literals. At most one literal of
// a clique of conflicts holds, so if the gains are shared out among such cliques, each counts only once. The cliques
// are grown greedily on bit sets (San Segundo, Rodriguez-Losada and Jimenez, 2011).
#pragma once

#include <cstdint>
#include <vector>

#include "enumeration/propagator.h"

// The number of independent sets that a random graph of this size is expected to have, or one over `most`.
double independentSets(double vertices, double arcs, double most);

class CliqueCover {
 public:
  CliqueCover(int size, Propagator& rows);

  // If so, there are no conflicts, or too few for the search to be quicker than a relaxation.
  bool isEmpty() const { return literals_.empty(); }
  // Enters a free literal with a positive gain for the next `cover`, unless it is in no conflict.
  bool add(int literal, int64_t gain) {
    const int place = placeOf_[literal];
    if (place >= 0) open_[place >> 6] |= Word(1) << (place & 63), left_[place] = gain;
    return place >= 0;
  }

  struct Result {
    // If under the limit, it bounds what the literals gain together.
    int64_t gain;
    // If not, the one with the most conflicts among those that the limit left uncovered; 0 if none was entered.
    int literal;
  };
  Result cover(int64_t limit);

 private:
  using Word = Propagator::Word;

  int64_t& work_;
  // The literals that have conflicts, those with the fewest first, and the place of each literal among them or -1.
  std::vector<int> literals_, placeOf_;
  size_t words_ = 0;
  // By place: a row of conflicts for each, and the gains that are not yet covered.
  std::vector<Word> conflicts_, open_, joinable_;
  std::vector<int64_t> left_;
  std::vector<int> clique_;
};
