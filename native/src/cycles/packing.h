// A bound for sparse graphs from the odd-cycle relaxation (Barahona and Mahjoub, 1986). A cycle with an odd number of
// negative weights is frustrated: at every point, one of its terms is negative. So if frustrated cycles are given
// amounts that load no edge beyond its weight's size, every point is at least twice their sum under the l1 norm.
//
// The amounts come from Hildreth's coordinate method inside a proximal loop, on the linear program
//     minimise sum |w_e| x_e   subject to   x >= 0, and x(C) >= 1 for each frustrated cycle C,
// whose violated cycles are found by short runs of Dijkstra's method. That only proposes them: they are then packed
// again in integers, which alone makes the bound.
#pragma once

#include "core/deadline.h"
#include "core/terms.h"

// An upper bound on the function, after about `work` visits of edges.
int64_t cyclePackingBound(int size, const Terms& terms, int64_t work, Deadline deadline);
