/**
 * What the search for squared rows works on: the cost `sum linear_v z_v + sum q_uv z_u z_v` in doubles, over the vertices
 * of the MaxCut. Each bit's polarity is chosen so that its strong couplings are positive, as those of `(a'z - b)^2` are
 * for positive `a`. Nothing here need be exact, since any guess at the rows is safe.
 */
import { adjacencyOf } from "../../core/adjacency.js";
import type { MaxCut } from "../../core/maxcut.js";

/** The products of `weight * (a'z)^2`. */
export interface Square {
  readonly vertices: readonly number[];
  readonly coefficients: readonly number[];
  readonly weight: number;
}

/** Passes in which each vertex takes the polarity that its couplings favour. Most need none. */
const POLARITY_PASSES = 3;
/** What is left of a coupling, beside the part that was subtracted, counts as nothing under this share. */
const NEGLIGIBLE = 1e-5;

export class Couplings {
  readonly size: number;
  /** -1 for a complemented vertex, and else 1. */
  readonly polarity: Int8Array;
  readonly linear: Float64Array;
  /** The arcs of vertex `v` run from `start[v]` up to `start[v + 1]`. Those of the reference have `q = 0`. */
  readonly start: Int32Array;
  readonly neighbour: Int32Array;
  readonly q: Float64Array;
  /** All zero between uses. */
  private readonly scratch: Float64Array;

  constructor({ size, objective }: MaxCut, reference: number) {
    const { start, neighbour, term } = adjacencyOf(size, objective);
    const q = new Float64Array(term.length);
    for (let v = 0; v < size; v++) {
      for (let arc = start[v]; v !== reference && arc < start[v + 1]; arc++)
        if (neighbour[arc] !== reference) q[arc] = -4 * objective.weight[term[arc]];
    }
    [this.size, this.start, this.neighbour, this.q] = [size, start, neighbour, q];
    this.scratch = new Float64Array(size);
    const field = new Float64Array(size);
    for (let arc = start[reference]; arc < start[reference + 1]; arc++)
      field[neighbour[arc]] = objective.weight[term[arc]];
    this.polarity = this.polarityFor(field);
    this.polarity[reference] = 1;
    this.linear = field.map((w, v) => 2 * w * this.polarity[v]);
    for (let v = 0; v < size; v++) {
      for (let arc = start[v]; arc < start[v + 1]; arc++) {
        q[arc] *= this.polarity[v] * this.polarity[neighbour[arc]];
        this.linear[v] -= q[arc] / 2;
      }
    }
  }

  /** The vertices that are still coupled to `v`, and by how much. */
  column(v: number): Map<number, number> {
    const column = new Map<number, number>();
    for (let arc = this.start[v]; arc < this.start[v + 1]; arc++)
      if (this.q[arc] !== 0) column.set(this.neighbour[arc], this.q[arc]);
    return column;
  }

  /** The size of the strongest coupling of `v`, among those that `counts`. */
  strongest(v: number, counts?: (neighbour: number) => boolean): number {
    let most = 0;
    for (let arc = this.start[v]; arc < this.start[v + 1]; arc++)
      if (Math.abs(this.q[arc]) > most && (!counts || counts(this.neighbour[arc]))) most = Math.abs(this.q[arc]);
    return most;
  }

  /** Over both arcs of each coupling. */
  sumOfSquares(): number {
    const { q } = this;
    let sum = 0;
    for (let arc = 0; arc < q.length; arc++) sum += q[arc] * q[arc];
    return sum;
  }

  /** Visits both arcs of each coupling within the square, with the product of their coefficients. */
  forEachArc({ vertices, coefficients }: Omit<Square, "weight">, visit: (arc: number, product: number) => void): void {
    const { scratch, start, neighbour } = this;
    for (const [k, v] of vertices.entries()) scratch[v] = coefficients[k];
    for (const v of vertices) {
      for (let arc = start[v]; arc < start[v + 1]; arc++)
        if (scratch[neighbour[arc]] !== 0) visit(arc, scratch[v] * scratch[neighbour[arc]]);
    }
    for (const v of vertices) scratch[v] = 0;
  }

  /** Leaves the linear terms as they are. */
  subtract(square: Square): void {
    const { q } = this;
    this.forEachArc(square, (arc, product) => {
      const part = 2 * square.weight * product;
      q[arc] = Math.abs(q[arc] - part) > NEGLIGIBLE * Math.abs(part) ? q[arc] - part : 0;
    });
  }

  /** A field says which value is "off". A vertex with a weak one follows its couplings. */
  private polarityFor(field: Float64Array): Int8Array {
    const { size, start, neighbour, q } = this;
    const usual = field.reduce((sum, w) => sum + Math.sign(w), 0) < 0 ? -1 : 1;
    const polarity = Int8Array.from(field, (w) => Math.sign(w) || usual);
    for (let pass = 0, changes = true; changes && pass < POLARITY_PASSES; pass++) {
      changes = false;
      for (let v = 0; v < size; v++) {
        let pull = 0;
        for (let arc = start[v]; arc < start[v + 1]; arc++)
          pull += q[arc] * Math.abs(q[arc]) * polarity[neighbour[arc]];
        if (pull * polarity[v] >= 0) continue;
        polarity[v] *= -1;
        changes = true;
      }
    }
    return polarity;
  }
}
