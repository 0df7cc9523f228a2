/** A small seeded generator (a Weyl sequence through a 32-bit mixer), so that the same seed gives the same run. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = mix(seed, Math.floor(seed / 2 ** 32));
  }

  /** A whole number under 2^32, fit to seed another generator. */
  seed(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    return scramble(this.state);
  }

  /** Uniform in [0, 1). */
  fraction(): number {
    return this.seed() / 2 ** 32;
  }

  /** Uniform over the whole numbers from 0 up to, but without, `count`. */
  below(count: number): number {
    return Math.floor(this.fraction() * count);
  }

  /** Uniform over the whole numbers from `low` to `high`, both included. */
  between(low: number, high: number): number {
    return low + this.below(high - low + 1);
  }

  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.fraction())) * Math.cos(2 * Math.PI * this.fraction());
  }

  shuffle<List extends { length: number; [index: number]: unknown }>(list: List): List {
    for (let i = list.length - 1; i > 0; i--) {
      const j = this.below(i + 1);
      [list[i], list[j]] = [list[j], list[i]];
    }
    return list;
  }
}

/** A seed that depends on both numbers. */
export function mix(a: number, b: number): number {
  return scramble(scramble(a + 0x632be5ab) ^ b);
}

function scramble(value: number): number {
  let z = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  z = Math.imul(z ^ (z >>> 15), 0x735a2d97);
  return (z ^ (z >>> 15)) >>> 0;
}
