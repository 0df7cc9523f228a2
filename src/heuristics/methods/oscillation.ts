/**
 * The adaptive memory tabu search of Glover, Kochenberger and Alidaee (1998). Phases that only set bits alternate with
 * phases that only clear them. Each goes `span` moves past its critical point, where the next move would lose, and the
 * memory of those points steers the first moves after a turn.
 */
import type { Driver } from "../common/driver.js";

const PARAMETERS = {
  /** The paper's t, p1, p2 and KMAX, in this order. */
  recent: 3,
  slowSpans: 3,
  widestSpan: 7,
  mostSteered: 4,
  /** As in the paper, a span above `slowSpans` is kept for this many phases. */
  phasesPerWideSpan: 4,
  /** The paper's weight of frequency is that of recency, over this times the number of phases. */
  frequencyDivisor: 1000,
};

export function oscillation(driver: Driver): never {
  const { vertices, problem } = driver;
  const heaviest = 2 * problem.objective.weight.reduce((most, weight) => Math.max(most, Math.abs(weight)), 0);
  const [recency, frequency] = [new Float64Array(problem.size), new Float64Array(problem.size)];
  const recent: Int8Array[] = [];
  const spins = driver.state.spins();
  const remember = (): void => {
    const oldest = recent.push(spins.slice()) > PARAMETERS.recent ? recent.shift() : undefined;
    for (const v of vertices) {
      frequency[v] += Number(spins[v] < 0);
      recency[v] += Number(spins[v] < 0) - Number(oldest !== undefined && oldest[v] < 0);
    }
  };
  const spans = spanSchedule();
  for (let phase = 0; ; phase++) {
    // A bit is set where its spin is -1, so a setting phase flips spins that are 1.
    const side = phase % 2 === 0 ? 1 : -1;
    const steered = 1 + (Math.floor(phase / (2 * PARAMETERS.recent)) % PARAMETERS.mostSteered);
    const span = spans.next().value;
    for (let step = 0, past = 0; past < span; step++) {
      const gains = driver.gains();
      const bias = step < steered ? side * heaviest : 0;
      let chosen = 0;
      for (let at = 0, top = -Infinity; at < vertices.length; at++) {
        const v = vertices[at];
        const score = gains[v] - bias * (recency[v] + frequency[v] / (PARAMETERS.frequencyDivisor * (phase + 1)));
        if (score > top && spins[v] === side) [top, chosen] = [score, v];
      }
      const losing = chosen === 0 || (step >= steered && gains[chosen] < 0);
      if (losing && past === 0) remember();
      if (chosen === 0) break;
      if (losing || past > 0) past++;
      spins[chosen] = -side;
      driver.flip(chosen);
    }
  }
}

/** The span of each phase: up to the widest and back, lingering on the narrow ones. */
function* spanSchedule(): Generator<number, never> {
  for (let span = 1, direction = 1; ; span += direction) {
    for (
      let phases = span <= PARAMETERS.slowSpans ? PARAMETERS.widestSpan * span : PARAMETERS.phasesPerWideSpan;
      phases > 0;
      phases--
    )
      yield span;
    direction = span === PARAMETERS.widestSpan ? -1 : span === 1 ? 1 : direction;
  }
}
