// Depth-first search with propagation and the termwise bound, tightened by cliques of conflicts. It can stop after any
// node, or within a long propagation, and go on later.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "enumeration/clique_cover.h"
#include "enumeration/propagator.h"

class DepthFirst {
 public:
  enum Status { kPaused, kPoint, kComplete };

  // `weights` is the symmetric matrix of a Subproblem.
  DepthFirst(int size, int64_t constant, std::span<const double> weights, const Rows& rows, bool tracing);

  // Closes each branch whose bound is under `target`, until the work reaches `limit`. It also stops at each point that
  // meets the rows and the target. That branch counts as closed, and the caller answers for the point's value.
  Status run(int64_t target, int64_t limit);

  int64_t work() const { return rows_.work; }
  // After kPoint: the point, and its value.
  std::vector<int8_t> point;
  int64_t value = 0;
  // The largest bound that closed a branch, or -kNoSide.
  int64_t bound = -kNoSide;
  // An estimate of the share of the tree that is closed.
  double covered = 0;
  int64_t nodes = 0;
  std::vector<int32_t> trace;

 private:
  using Word = Propagator::Word;

  // The objective with the fixed bits substituted. Only the entries of free bits mean anything.
  struct Level {
    int64_t constant = 0;
    // l_v, and l_v plus half of the positive products with free bits.
    std::vector<int64_t> linear, gainBound;
    std::vector<Word> held;
  };
  // A node whose first branch is being searched.
  struct Branching {
    int literal;
    size_t mark;
    // Of the whole tree: the node's, and what is left of it for the second branch.
    double share, rest;
    int freeCount, choices;
  };

  int64_t substitute(const Level& before, Level& after);
  int64_t coverConflicts(const Level& level, int64_t termwise, int64_t target);
  int choose(const Level& level, int& choices);
  void weighFirstBranch(Branching& branching);

  int size_;
  bool tracing_, complete_ = false, second_ = false, propagating_ = false;
  Propagator rows_;
  // None in a search that a proof will replay.
  std::optional<CliqueCover> cover_;
  // The literal that the last cover would branch on, or 0.
  int uncovered_ = 0;
  // q_uv; empty for a linear objective.
  std::vector<int64_t> products_;
  // The literals that change another bit's coefficients or the constant.
  std::vector<Word> relevant_;
  std::vector<double> importance_;
  std::vector<Level> levels_;
  std::vector<Branching> path_;
  std::vector<int> free_;
  int freeCount_ = 0;
  double share_ = 1;
  // The literal that leads to the next node; 0 for the root.
  int next_ = 0;
};
