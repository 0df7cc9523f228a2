// The marks that squared rows leave on an objective. src/penalty/screening.ts says what they mean.
#pragma once

#include "core/terms.h"

struct PenaltyMarks {
  // The vertex whose terms are the fields: 0, or in a problem without fields the heaviest.
  int reference = 0;
  // The sum of the fields' sizes over that of the couplings'.
  double fieldShare = 0;
  // The share of the squared couplings that pull against the fields, net of those that pull with them.
  double againstFields = 0;
  // Among the neighbours of the heaviest other vertex: the share of pairs that are coupled, and the cosine between
  // those couplings and the square of its column.
  double density = 0, cosine = 0;
  // The pivot after `rank` steps of elimination on a block of those couplings, over the first. 0 if there are too few.
  double pivotShare = 0;
};

PenaltyMarks penaltyMarks(int size, Terms objective, int rank);
