/**
 * The alternating ascent of Hanafi, Wang, Glover, Yang and Hennig (2023). Each bit has a register of whether it agrees
 * with the last local optima, the newest weighing most. The search leaves an optimum by moving bits that agree with
 * them, makes every bit that it moves tabu, and climbs afresh once a few moves show that it has left their basin of attraction.
 *
 * This is a reconstruction from the paper's prose: the order of the main loop, the scale of the weighted choice, and
 * the climb when no move is left are ours, and the paper's reduced tenure is left out.
 */
import type { Driver } from "../common/driver.js";

const PARAMETERS = {
  /** The paper's w2, Q, r and Trigger, as tuned for up to `mostSmall` variables and for large problems. */
  small: { weight: 1, optima: 24, recent: 12, trigger: 5 },
  large: { weight: 0.6, optima: 17, recent: 11, trigger: 8 },
  mostSmall: 1000,
  /** The paper's F: an improving move must have this share of the largest register among the candidates. */
  cutoff: 0.9,
};

export function alternatingAscent(driver: Driver): never {
  const { vertices, n, problem } = driver;
  const { weight, optima, recent, trigger } = n <= PARAMETERS.mostSmall ? PARAMETERS.small : PARAMETERS.large;
  const agreement = new Float64Array(problem.size);
  const tabu = new Uint8Array(problem.size);
  let base = 0;
  const flip = (v: number): void => {
    driver.flip(v);
    agreement[v] = base - agreement[v];
  };
  /** The best of the improving moves that agree most with the optima, or 0 if there is none. */
  const improving = (gains: Float64Array, admits: (v: number) => boolean): number => {
    const candidates: number[] = [];
    for (let at = 0; at < n; at++) if (gains[vertices[at]] > 0 && admits(vertices[at])) candidates.push(vertices[at]);
    const least = PARAMETERS.cutoff * candidates.reduce((most, v) => Math.max(most, agreement[v]), 0);
    return candidates.reduce((best, v) => (agreement[v] >= least && (!best || gains[v] > gains[best]) ? v : best), 0);
  };
  const climb = (held: number): void => {
    const next = (): number => improving(driver.gains(), (v) => v !== held);
    for (let v = next(); v; v = next()) flip(v);
  };

  driver.climb(driver.freshSpins());
  for (;;) {
    for (const v of vertices) agreement[v] = 2 ** (optima - 1) + Math.floor(agreement[v] / 2);
    base = 2 ** (optima - 1) + Math.floor(base / 2);
    const threshold = Math.min(base, 2 ** optima - 2 ** (optima - recent));
    const atOptimum = driver.gains();
    const memoryWeight = (weight * vertices.reduce((sum, v) => sum - atOptimum[v], 0)) / n / base;
    const moved: number[] = [];
    for (let equal = 0, unequal = 0; equal < trigger && unequal < trigger; ) {
      const gains = driver.gains();
      const short = driver.best.value - driver.state.value();
      if (improving(gains, (v) => gains[v] > short)) break;
      let chosen = improving(gains, (v) => agreement[v] >= threshold);
      if (chosen) equal++;
      chosen ||= improving(gains, (v) => !tabu[v]);
      for (let at = chosen ? n : 0, top = -Infinity; at < n; at++) {
        const score = gains[vertices[at]] + memoryWeight * agreement[vertices[at]];
        if (score > top && !tabu[vertices[at]]) [top, chosen] = [score, vertices[at]];
      }
      if (!chosen) break;
      unequal = moved.filter((v) => gains[v] < 0 && agreement[v] <= base - threshold).length;
      flip(chosen);
      tabu[chosen] = 1;
      moved.push(chosen);
    }
    for (const v of moved) tabu[v] = 0;
    climb(moved.at(-1) ?? 0);
    climb(0);
  }
}
