#include "linear/certify.h"

#include <algorithm>
#include <cmath>

namespace {

__extension__ using Wide = __int128;

// The sizes of all terms add up to at most 2 to this power, which leaves room for the error in estimating that sum.
constexpr int kSumBits = 120;
// A grid needs at most so many places. With that, a target of 53 bits still fits.
constexpr int kMostPlaces = 70;
// A multiplier that would add more than this to the sizes is dropped, so the grid never needs fewer than 0 places.
constexpr double kLargestTerm = 0x1p85;

double roundedUp(Wide value, int places) {
  double nearest = double(value);
  if (Wide(nearest) < value) nearest = std::nextafter(nearest, INFINITY);
  return std::ldexp(nearest, -places);
}

}  // namespace

LinearBound certifyLinear(std::span<const double> weight, std::span<const int8_t> fixed, const Inequalities& rows,
                          std::span<double> multipliers, double target) {
  double sizes = 1;
  for (double w : weight) sizes += 3 * std::abs(w);
  for (size_t i = 0; i < multipliers.size(); i++) {
    double size = 1 + std::abs(rows.side[i]);
    for (int k = rows.start[i]; k < rows.start[i + 1]; k++) size += std::abs(rows.coefficient[k]);
    if (!(multipliers[i] > 0 && multipliers[i] * size < kLargestTerm)) multipliers[i] = 0;
    sizes += multipliers[i] * size;
  }
  const int places = std::min(kMostPlaces, kSumBits - 1 - std::ilogb(sizes));
  const Wide one = Wide(1) << places;

  Wide bound = 0;
  std::vector<Wide> reduced(weight.size());
  for (size_t j = 0; j < weight.size(); j++)
    bound += int64_t(weight[j]) * one, reduced[j] = -2 * int64_t(weight[j]) * one;
  for (size_t i = 0; i < multipliers.size(); i++) {
    if (multipliers[i] == 0) continue;
    const double whole = std::round(std::ldexp(multipliers[i], places));
    multipliers[i] = std::ldexp(whole, -places);
    const Wide multiplier = Wide(whole);
    bound -= multiplier * int64_t(rows.side[i]);
    for (int k = rows.start[i]; k < rows.start[i + 1]; k++)
      reduced[rows.column[k]] += multiplier * int64_t(rows.coefficient[k]);
  }
  for (size_t j = 0; j < weight.size(); j++)
    if (fixed[j] < 0 ? reduced[j] > 0 : fixed[j] == 1) bound += reduced[j];

  LinearBound result{roundedUp(bound, places), {}, -INFINITY};
  if (!(std::abs(target) <= 0x1p53)) return result;
  for (size_t j = 0; j < weight.size(); j++) {
    const Wide without = bound - (reduced[j] > 0 ? reduced[j] : -reduced[j]);
    if (fixed[j] >= 0 || without >= int64_t(target) * one) continue;
    result.needed.push_back(int32_t(2 * j + (reduced[j] > 0)));
    // Values are whole, so rounding down keeps this a bound, and under the target.
    result.excluded = std::max(result.excluded, roundedUp(without >> places, 0));
  }
  return result;
}
