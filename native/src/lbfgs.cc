// Maximises the Lagrangian by L-BFGS on a product of spheres. The two-loop recursion runs on dot products alone (Chen,
// Wang and Zhou, 2014), so that a step passes over the stored vectors twice, however many there are.
#include <algorithm>
#include <chrono>
#include <cmath>

#include "lagrangian.h"

// The preconditioner takes a vertex to have at least this curvature.
constexpr float kLeastCurvature = 0.55f;
// After a change of multipliers, steps go on to this many times their number while the recent gain is more than
// kInexactness times the gain in the dual that the next change promises.
constexpr int kOverrun = 4;
constexpr double kInexactness = 1.5;

// The multipliers swing from step to step, and the bound is convex in them, so their mean certifies sooner than the
// last. It is weighted towards the points with the smallest gradients.
void Lagrangian::average() {
  const double residual = dots.gradientGradient + 1e-30, weight = 1 / (residual * residual);
  meanWeight += weight;
  const float share = meanWeight > weight ? float(weight / meanWeight) : 1;
  estimate = share < 1 ? estimate + share * (plainValue - estimate) : plainValue;
  cutLoops.blend(cutPrices.mean.data(), cutPrices.trial.data(), cutPrices.count, share);
  cutLoops.blend(rowPrices.mean.data(), rowPrices.trial.data(), rowPrices.count, share);
  cutLoops.blend(meanRadial.data(), radial.data(), shape.size, share);
  meanFormed = false;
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
  const double objective = formGram(points[0].data());
  choosePenalties(effort);
  value = price(objective);
  spread(cutPrices.trial.data(), rowPrices.trial.data());
  matrix.multiply(shape, W.data(), points[0].data(), gradients[0].data());
  matrix.project(shape, history(), radial.data(), dots);
  for (int v = 0; v < shape.size; v++) scaling[v] = 1 / (scaling[v] + std::max(kLeastCurvature, radial[v]));
  // Once more, for the gradient's norm under the new scaling. The mean is about to be overwritten.
  matrix.project(shape, history(), meanRadial.data(), dots);
  if (!(stepScale > 1e-4)) stepScale = 0.1;
  evaluated = resumable = true, meanWeight = 0;
  average();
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
  const bool restarts = !resumable || places != effort.memory + 2;
  if (restarts) restart(effort);
  int evaluations = restarts;
  double gain = 0;
  for (int step = 0; step < effort.steps * (restarts ? kOverrun : 1); step++) {
    const double dualGain = value + barrierTrace - plainValue;
    if (step >= effort.steps && gain < kInexactness * dualGain + 1e-6 * std::fabs(value)) break;
    if (std::chrono::duration<double, std::milli>(Clock::now() - start).count() > effort.milliseconds) break;
    Direction direction{};
    double slope = chooseDirection(direction), next;
    float* trial = points[(newest + 1) % places].data();
    for (int tries = 0;; tries++) {
      matrix.step(shape, history(), direction, trial);
      next = price(formGram(trial)), evaluations++;
      if (next >= value + 1e-4 * slope - 2e-7 * std::fabs(value) || tries == 6) break;
      const double best = 0.5 * slope / (slope - (next - value));
      const float shorter = best > 0.1 ? float(std::min(best, 0.5)) : 0.1f;
      slope *= shorter, direction.gradient *= shorter;
      for (int k = 0; k < pairs; k++) direction.step[k] *= shorter, direction.change[k] *= shorter;
    }
    gain = 0.5 * gain + (next - value);
    value = next, newest = (newest + 1) % places, pairs = std::min(pairs + 1, effort.memory);
    spread(cutPrices.trial.data(), rowPrices.trial.data());
    matrix.multiply(shape, W.data(), trial, gradients[newest].data());
    matrix.project(shape, history(), radial.data(), dots);
    remember();
    average();
  }
  return evaluations;
}
