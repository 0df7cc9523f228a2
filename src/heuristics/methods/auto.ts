/**
 * The default portfolio. Annealing and tabu search run on every problem. On a sparse one they race against genetic
 * renormalisation, which is far better on lattices and worse on random graphs: whichever has the better record after the
 * same number of moves gets most of the work.
 */
import type { Spins } from "../../../core/terms.js";
import type { Driver } from "../common/driver.js";
import { AnnealingWithTabu } from "./annealing-with-tabu.js";
import { Renormalisation } from "./renormalisation.js";

const PARAMETERS = {
  /** Moves of the method that trails for each of the leader's. It costs the leader little, and can still overtake it. */
  trailingShare: 0.08,
};

export function auto(driver: Driver): never {
  for (const portfolio = new AutoPortfolio(driver); ; ) portfolio.step();
}

/** A method in the race, with the moves that it had used at each of its records. */
class Contender {
  moves = 0;
  private readonly records: { readonly moves: number; readonly value: number }[] = [];

  constructor(private readonly method: { step(): void; readonly record: number }) {}

  step({ budget }: Driver): void {
    const before = budget.used;
    this.method.step();
    this.moves += budget.used - before;
    if (this.method.record > this.recordAt(Infinity))
      this.records.push({ moves: this.moves, value: this.method.record });
  }

  recordAt(moves: number): number {
    return this.records.findLast((record) => record.moves <= moves)?.value ?? -Infinity;
  }
}

export class AutoPortfolio {
  private readonly flips: AnnealingWithTabu;
  private readonly clusters?: Renormalisation;
  private readonly contenders: Contender[];

  /** No annealing run is longer than `mostSweeps`. */
  constructor(
    private readonly driver: Driver,
    mostSweeps?: number,
  ) {
    this.flips = new AnnealingWithTabu(driver, mostSweeps);
    if (driver.sparse) this.clusters = new Renormalisation(driver);
    this.contenders = [this.flips, this.clusters].flatMap((method) => (method ? [new Contender(method)] : []));
  }

  step(): void {
    const [a, b = a] = this.contenders;
    const moves = Math.min(a.moves, b.moves);
    const lead = a.recordAt(moves) - b.recordAt(moves);
    const ratio = lead > 0 ? 1 / PARAMETERS.trailingShare : lead < 0 ? PARAMETERS.trailingShare : 1;
    (a.moves <= ratio * b.moves ? a : b).step(this.driver);
  }

  /** Takes in a good point from elsewhere. */
  add(spins: Spins): void {
    if (this.clusters) this.clusters.addElite(this.clusters.improve(spins));
    else this.flips.add(this.driver.tabu(spins));
  }
}
