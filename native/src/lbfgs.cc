// Maximises the Lagrangian by L-BFGS on a product of spheres. The two-loop recursion runs on dot products alone (Chen,
// Wang and Zhou, 2014), so that a step passes over the stored vectors twice, however many there are.
#include <algorithm>
#include <chrono>
#include <cmath>

#include "lagrangian.h"

double Lagrangian::evaluate(const float* V) {
  const double objective = matrix.gram(shape, V, C.data(), X.data(), sums.data());
  for (size_t k = 0; k < kSizes; k++) {
    const int first = firstOfSize[k];
    cutLoops.read(cuts.data() + first, firstOfSize[k + 1] - first, {literalStart.data(), literalSign.data()}, X.data(),
                  cutPrices.violation.data() + first);
  }
  for (int r = 0; r < rowPrices.count; r++) {
    float even = rowConstant[r], odd = 0;
    int t = rowBegin[r];
    for (; t + 1 < rowBegin[r + 1]; t += 2) {
      even += rowCoefficient[t] * X[rowEntry[t]], odd += rowCoefficient[t + 1] * X[rowEntry[t + 1]];
    }
    rowPrices.violation[r] = even + odd + (t < rowBegin[r + 1] ? rowCoefficient[t] * X[rowEntry[t]] : 0);
  }
  const Charges byCuts = cutLoops.price(cutPrices.view()), byRows = cutLoops.price(rowPrices.view());
  estimate = objective - byCuts.plain - byRows.plain;
  return objective - byCuts.augmented - byRows.augmented;
}

// The gradient at the newest point, which must be the one last evaluated.
void Lagrangian::differentiate() {
  for (size_t k = 0; k < kSizes; k++) {
    const int first = firstOfSize[k];
    cutLoops.spread(cuts.data() + first, firstOfSize[k + 1] - first, {literalStart.data(), literalSign.data()},
                    cutPrices.trial.data() + first, sums.data(), active.data());
  }
  for (int r = 0; r < rowPrices.count; r++) {
    const float mu = rowPrices.trial[r];
    for (int t = rowBegin[r], end = mu != 0 ? rowBegin[r + 1] : t; t < end; t++)
      sums[rowEntry[t]] -= mu * rowCoefficient[t];
  }
  matrix.mirror(shape, sums.data(), 0, W.data(), matrix.lanes, stride() * matrix.lanes);
  matrix.multiply(shape, W.data(), points[newest].data(), gradients[newest].data());
  matrix.project(shape, history(), radial.data(), dots);
}

History Lagrangian::history() {
  History view{pairs, {}, {}, scaling.data()};
  for (int age = 0; age <= pairs; age++) {
    const int at = (newest + places - age) % places;
    view.point[age] = points[at].data(), view.gradient[age] = gradients[at].data();
  }
  return view;
}

// Forgets the curvature, and scales each row by an estimate of its own: its diagonal multiplier plus its penalties.
void Lagrangian::restart(const Effort& effort) {
  points[0].swap(points[newest]);
  newest = pairs = 0, places = effort.memory + 2;
  for (int at = 0; at < places; at++) points[at].resize(points[0].size()), gradients[at].resize(points[0].size());
  for (size_t t = 0; t < cuts.size(); t++) cutPrices.penalty[t] = effort.cutPenalty / cuts[t].size;
  std::fill_n(rowPrices.penalty.begin(), rowPrices.count, effort.rowPenalty);
  value = evaluate(points[0].data());
  differentiate();
  for (int v = 0; v < shape.size; v++) scaling[v] = std::max(0.2f, radial[v]);
  for (size_t t = 0; t < cuts.size(); t++) {
    const float stiffness = cutPrices.trial[t] > 0 ? 0.1f * cutPrices.penalty[t] : 0;
    for (int a = 0; a < cuts[t].size; a++) scaling[cuts[t].literal[a] >> 1] += stiffness;
  }
  for (int v = 0; v < shape.size; v++) scaling[v] = 1 / scaling[v];
  std::vector<float> none(stride());
  matrix.project(shape, history(), none.data(), dots);
  if (!(stepScale > 1e-4)) stepScale = 0.1;
  evaluated = resumable = true;
}

// Returns the slope along the direction.
double Lagrangian::chooseDirection(Direction& direction) const {
  double alpha[kMaxMemory], along[kMaxMemory], slope = stepScale * dots.gradientGradient;
  for (int k = 0; k < pairs; k++) {
    alpha[k] = dots.stepGradient[k];
    for (int newer = 0; newer < k; newer++) alpha[k] -= alpha[newer] * stepChange[k][newer];
    alpha[k] /= stepChange[k][k];
  }
  for (int k = pairs; k--;) {
    double beta = stepScale * dots.changeGradient[k];
    for (int l = 0; l < pairs; l++) beta -= stepScale * alpha[l] * changeChange[std::max(k, l)][std::min(k, l)];
    for (int older = k + 1; older < pairs; older++) beta += along[older] * stepChange[older][k];
    along[k] = alpha[k] - beta / stepChange[k][k];
    direction.step[k] = float(along[k]), direction.change[k] = float(-stepScale * alpha[k]);
    slope += along[k] * dots.stepGradient[k] - stepScale * alpha[k] * dots.changeGradient[k];
  }
  direction.gradient = float(stepScale);
  return slope;
}

// Takes the newest pair into the tables of dot products, whose first index is the older of the two.
void Lagrangian::remember() {
  for (int k = pairs; k--;) {
    for (int l = k; l > 0; l--)
      stepChange[k][l] = stepChange[k - 1][l - 1], changeChange[k][l] = changeChange[k - 1][l - 1];
    stepChange[k][0] = dots.stepChange[k], changeChange[k][0] = dots.changeChange[k];
  }
  if (stepChange[0][0] > 1e-12 && changeChange[0][0] > 0)
    stepScale = stepChange[0][0] / changeChange[0][0];
  else
    pairs = 0;
}

int Lagrangian::improve(const Effort& effort) {
  using Clock = std::chrono::steady_clock;
  const auto start = Clock::now();
  int evaluations = 0;
  if (!resumable || places != effort.memory + 2) restart(effort), evaluations++;
  for (int step = 0; step < effort.steps; step++) {
    if (std::chrono::duration<double, std::milli>(Clock::now() - start).count() > effort.milliseconds) break;
    Direction direction{};
    double slope = chooseDirection(direction), next;
    float* trial = points[(newest + 1) % places].data();
    for (int tries = 0;; tries++) {
      matrix.step(shape, history(), direction, trial);
      next = evaluate(trial), evaluations++;
      if (next >= value + 1e-4 * slope - 2e-7 * std::fabs(value) || tries == 6) break;
      const double best = 0.5 * slope / (slope - (next - value));
      const float shorter = best > 0.1 ? float(std::min(best, 0.5)) : 0.1f;
      slope *= shorter, direction.gradient *= shorter;
      for (int k = 0; k < pairs; k++) direction.step[k] *= shorter, direction.change[k] *= shorter;
    }
    value = next, newest = (newest + 1) % places, pairs = std::min(pairs + 1, effort.memory);
    differentiate();
    remember();
  }
  return evaluations;
}
