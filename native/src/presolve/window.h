// Finds the undominated patterns of a window. One distance transform on the cube of patterns tests all pairs of them.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

constexpr size_t kMostWindowMembers = 20;

// As native/window.ts describes it.
std::vector<int32_t> windowTies(std::span<const double> weights, std::span<const double> outside);
