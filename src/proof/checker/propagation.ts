/**
 * Propagation over the bits `z_v = (1 - s_0 s_v) / 2`, in which a function is `c + sum l_v z_v + sum q_uv z_u z_v`.
 * The assignment is all that is kept: a function's range is worked out afresh each time. Every `l` and `q` is even and
 * their sizes add up to at most 2^53, so their sums are exact. The constant comes last, and can round only a value
 * that is far past every side.
 */
import type { System } from "./system.js";

export const FREE = -1;
const END = -1;

export class Propagation {
  readonly bits: Int8Array;
  /** The vertices that are fixed, oldest first. */
  readonly trail: number[] = [];
  private readonly constant: number[] = [];
  /** A slot is one vertex's place in one function. Those of function `f` begin at `firstSlot[f]`. */
  private readonly firstSlot: number[] = [0];
  private readonly vertexOf: number[] = [];
  private readonly linear: number[] = [];
  /** Each slot has a linked list of its products: the other slot, and the coefficient. */
  private readonly firstProduct: number[] = [];
  private readonly nextProduct: number[] = [];
  private readonly partner: number[] = [];
  private readonly quadratic: number[] = [];
  private readonly rowsAt: number[][];
  /** At `2 * vertex + bit`, the others of that form which then follow from the rows of two bits. */
  private readonly implied: number[][];
  /** How much of the trail has had its implications drawn. */
  private followed = 0;
  private readonly waiting: number[] = [];
  private readonly isWaiting: Uint8Array;
  /** What `survey` found for each free slot: its linear coefficient now, and its free products' sums by sign. */
  private readonly current: Float64Array;
  private readonly negative: Float64Array;
  private readonly positive: Float64Array;
  /** And for the function, without its constant. */
  private readonly range = { least: 0, greatest: 0, termwise: 0 };

  constructor(private readonly system: System) {
    const { size, start, from, to, weight, lower } = system;
    this.bits = new Int8Array(size).fill(FREE).fill(0, 0, 1);
    this.rowsAt = Array.from({ length: size }, () => []);
    this.implied = Array.from({ length: 2 * size }, () => []);
    const slotOf = new Int32Array(size).fill(END);
    for (let f = 0; f <= lower.length; f++) {
      this.constant.push(system.constant[f]);
      for (let t = start[f]; t < start[f + 1]; t++) {
        this.constant[f] += weight[t];
        const b = this.addLinear(f, to[t], -2 * weight[t], slotOf);
        if (from[t] === 0) continue;
        const a = this.addLinear(f, from[t], -2 * weight[t], slotOf);
        this.addProduct(a, b, 4 * weight[t]);
        this.addProduct(b, a, 4 * weight[t]);
      }
      this.firstSlot.push(this.vertexOf.length);
      if (f < lower.length) this.watch(f);
    }
    this.isWaiting = new Uint8Array(lower.length).fill(1);
    [this.current, this.negative, this.positive] = [0, 1, 2].map(() => new Float64Array(this.vertexOf.length));
  }

  /** Fixes a bit, unless it has the other value already. */
  assign(vertex: number, bit: number): boolean {
    if (this.bits[vertex] !== FREE) return this.bits[vertex] === bit;
    this.bits[vertex] = bit;
    this.trail.push(vertex);
    for (const row of this.rowsAt[vertex]) {
      if (!this.isWaiting[row]) this.waiting.push(row);
      this.isWaiting[row] = 1;
    }
    return true;
  }

  /** Frees all but the oldest `length` bits of the trail. */
  retract(length: number): void {
    while (this.trail.length > length) this.bits[this.trail.pop() as number] = FREE;
    this.followed = Math.min(this.followed, length);
  }

  /** Fixes every forced bit. False if a row is violated. */
  settle(): boolean {
    let holds = this.follow();
    for (let row = this.waiting.pop(); row !== undefined; row = this.waiting.pop()) {
      this.isWaiting[row] = 0;
      holds &&= this.force(row) && this.follow();
    }
    return holds;
  }

  termwiseBound(): number {
    const objective = this.system.lower.length;
    this.survey(objective);
    return this.constant[objective] + this.range.termwise;
  }

  /** Once one of its two bits is fixed, a row only rules out values of the other. So it is tabulated, for speed. */
  private watch(row: number): void {
    const { vertexOf, linear, implied } = this;
    const [a, end] = [this.firstSlot[row], this.firstSlot[row + 1]];
    this.waiting.push(row);
    if (end - a !== 2) {
      for (let slot = a; slot < end; slot++) this.rowsAt[vertexOf[slot]].push(row);
      return;
    }
    const product = this.firstProduct[a] === END ? 0 : this.quadratic[this.firstProduct[a]];
    for (let x = 0; x < 2; x++) {
      for (let y = 0; y < 2; y++) {
        const value = x * linear[a] + y * linear[a + 1] + x * y * product;
        if (!this.misses(row, value, value)) continue;
        const [first, second] = [2 * vertexOf[a] + x, 2 * vertexOf[a + 1] + y];
        implied[first].push(second ^ 1);
        implied[second].push(first ^ 1);
      }
    }
  }

  /** Fixes the bits that the rows of two bits force. False if one is violated. */
  private follow(): boolean {
    while (this.followed < this.trail.length) {
      const vertex = this.trail[this.followed++];
      for (const next of this.implied[2 * vertex + this.bits[vertex]]) {
        if (!this.assign(next >> 1, next & 1)) return false;
      }
    }
    return true;
  }

  /** Fixes the bits that one row forces. False if it is violated. */
  private force(row: number): boolean {
    const { bits, vertexOf, current } = this;
    this.survey(row);
    const { least, greatest } = this.range;
    if (this.misses(row, least, greatest)) return false;
    const forced: number[] = [];
    for (let slot = this.firstSlot[row]; slot < this.firstSlot[row + 1]; slot++) {
      if (bits[vertexOf[slot]] !== FREE) continue;
      const l = current[slot];
      const leastAtZero = least - Math.min(0, l) - this.negative[slot];
      const greatestAtZero = greatest - Math.max(0, l) - this.positive[slot];
      let leastAtOne = leastAtZero + l;
      let greatestAtOne = greatestAtZero + l;
      for (let p = this.firstProduct[slot]; p !== END; p = this.nextProduct[p]) {
        const other = this.partner[p];
        if (bits[vertexOf[other]] !== FREE) continue;
        leastAtOne += Math.min(0, current[other] + this.quadratic[p]) - Math.min(0, current[other]);
        greatestAtOne += Math.max(0, current[other] + this.quadratic[p]) - Math.max(0, current[other]);
      }
      if (this.misses(row, leastAtZero, greatestAtZero)) forced.push(2 * vertexOf[slot] + 1);
      if (this.misses(row, leastAtOne, greatestAtOne)) forced.push(2 * vertexOf[slot]);
    }
    return forced.every((literal) => this.assign(literal >> 1, literal & 1));
  }

  private misses(row: number, least: number, greatest: number): boolean {
    const { lower, upper } = this.system;
    return Math.max(this.constant[row] + least, lower[row]) > Math.min(this.constant[row] + greatest, upper[row]);
  }

  /** A product is met from both of its ends, and so counts half at each. */
  private survey(f: number): void {
    const { bits, vertexOf, quadratic, partner, nextProduct } = this;
    let fixed = 0;
    let least = 0;
    let greatest = 0;
    let termwise = 0;
    for (let slot = this.firstSlot[f]; slot < this.firstSlot[f + 1]; slot++) {
      if (bits[vertexOf[slot]] === 0) continue;
      let withOnes = 0;
      let negative = 0;
      let positive = 0;
      for (let p = this.firstProduct[slot]; p !== END; p = nextProduct[p]) {
        const bit = bits[vertexOf[partner[p]]];
        if (bit === 1) withOnes += quadratic[p];
        else if (bit === FREE && quadratic[p] < 0) negative += quadratic[p];
        else if (bit === FREE) positive += quadratic[p];
      }
      if (bits[vertexOf[slot]] === 1) {
        fixed += this.linear[slot] + withOnes / 2;
        continue;
      }
      const l = this.linear[slot] + withOnes;
      this.current[slot] = l;
      this.negative[slot] = negative;
      this.positive[slot] = positive;
      least += Math.min(0, l) + negative / 2;
      greatest += Math.max(0, l) + positive / 2;
      termwise += Math.max(0, l + positive / 2);
    }
    this.range.least = fixed + least;
    this.range.greatest = fixed + greatest;
    this.range.termwise = fixed + termwise;
  }

  /** Returns the vertex's slot in function `f`, which is the last so far. */
  private addLinear(f: number, vertex: number, coefficient: number, slotOf: Int32Array): number {
    if (slotOf[vertex] < this.firstSlot[f]) {
      slotOf[vertex] = this.vertexOf.push(vertex) - 1;
      this.linear.push(0);
      this.firstProduct.push(END);
    }
    this.linear[slotOf[vertex]] += coefficient;
    return slotOf[vertex];
  }

  private addProduct(slot: number, other: number, coefficient: number): void {
    this.nextProduct.push(this.firstProduct[slot]);
    this.firstProduct[slot] = this.partner.push(other) - 1;
    this.quadratic.push(coefficient);
  }
}
