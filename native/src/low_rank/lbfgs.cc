// Maximises the Lagrangian by L-BFGS on a product of spheres. The two-loop recursion runs on dot products alone (Chen,
// Wang and Zhou, 2014), so that a step passes over the stored vectors twice, however many there are.
#include <algorithm>
#include <cmath>

#include "low_rank/lagrangian.h"
#include "low_rank/tuning.h"

// The multipliers swing from step to step, and the bound is convex in them, so their mean certifies sooner than the
// last. It is weighted towards the points with the smallest gradients.
void Lagrangian::average() {
  const double residual = dots.gradientGradient + 1e-30, weight = 1 / (residual * residual);
  meanWeight += weight;
  const float share = meanWeight > weight ? float(weight / meanWeight) : 1;
  estimate = share < 1 ? estimate + share * (plainValue - estimate) : plainValue;
  cutLoops.blend(cutState.mean.data(), cutState.trial.data(), cutState.count, share);
  cutLoops.blend(rowState.mean.data(), rowState.trial.data(), rowState.count, share);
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
void Lagrangian::restart(const InnerOptions& options) {
  points[0].swap(points[newest]);
  newest = pairs = 0, places = options.memory + 2;
  for (int at = 0; at < places; at++) points[at].resize(points[0].size()), gradients[at].resize(points[0].size());
  value = firstValueAt(points[0].data(), options), valueIsCoarse = isCoarse;
  writeGradient(points[0].data(), gradients[0].data());
  matrix.project(shape, history(), radial.data(), dots);
  for (int v = 0; v < shape.size; v++) scaling[v] = 1 / (scaling[v] + std::max(kLeastCurvature, radial[v]));
  // Once more, for the gradient's norm under the new scaling. The mean is about to be overwritten.
  matrix.project(shape, history(), meanRadial.data(), dots);
  if (!(stepScale > kLeastStepScale)) stepScale = kFirstStepScale;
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
  if (stepChange[0][0] > kLeastPairCurvature && changeChange[0][0] > 0)
    stepScale = stepChange[0][0] / changeChange[0][0];
  else
    pairs = 0;
}

void Lagrangian::takeStep() {
  Direction direction{};
  double slope = chooseDirection(direction), next;
  float* trial = points[(newest + 1) % places].data();
  const double noise = isCoarse || valueIsCoarse ? kCoarseValueNoise : kValueNoise;
  for (int tries = 0;; tries++) {
    matrix.step(shape, history(), direction, trial);
    next = valueAt(trial), evaluations++;
    if (next >= value + kArmijo * slope - noise * std::fabs(value) || tries == kMaxBacktracks) break;
    const double best = 0.5 * slope / (slope - (next - value));
    const float shorter = float(best > kMinBacktrack ? std::min(best, kMaxBacktrack) : kMinBacktrack);
    slope *= shorter, direction.gradient *= shorter;
    for (int k = 0; k < pairs; k++) direction.step[k] *= shorter, direction.change[k] *= shorter;
  }
  gain = kGainDecay * gain + (next - value);
  value = next, valueIsCoarse = isCoarse, newest = (newest + 1) % places, pairs = std::min(pairs + 1, places - 2);
  writeGradient(trial, gradients[newest].data());
  matrix.project(shape, history(), radial.data(), dots);
  remember();
  average();
}

void Lagrangian::beginSteps(const InnerOptions& options) {
  const bool restarts = !resumable || places != options.memory + 2;
  isCoarse = options.isCoarse;
  if (restarts) restart(options);
  wantedSteps = options.steps, allowedSteps = options.steps * (restarts ? kOverrun : 1);
  evaluations = restarts, steps = 0, gain = 0;
}

bool Lagrangian::takeSteps(const Deadline& deadline) {
  // The evaluation that began the run counts towards its first slice.
  for (const int first = steps > 0 ? evaluations : 0; resumable && steps < allowedSteps; steps++) {
    const double dualGain = value + barrierTrace - plainValue;
    if (steps >= wantedSteps && gain < kInexactness * dualGain + kLeastGain * std::fabs(value)) break;
    if (deadline.hasPassed()) break;
    if (steps > 0 && (evaluations - first) * evaluationWork() >= kSliceWork) return false;
    takeStep();
  }
  allowedSteps = 0;
  return true;
}
