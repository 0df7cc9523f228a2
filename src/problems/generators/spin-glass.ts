/** Ising spin glasses as Max-Cut graphs, scaled like those that Liers made for the Biq Mac library. */

import type { Random } from "../../../core/random.js";
import { checkSize } from "../../model/limits.js";
import { addEdge, type EdgeList, noEdges, pairsAmong } from "./graphs.js";

const SCALE = 100_000;

/** A standard normal coupling, times `strength`, as a whole number of hundred-thousandths. */
export function gaussian(random: Random, strength = 1): number {
  return Math.round(SCALE * strength * random.normal()) + 0;
}

/** A square or cubic grid of `side^dimensions` vertices. A torus also joins its opposite faces, from a side of 3. */
export function grid(side: number, dimensions: number, torus: boolean, weigh: () => number): EdgeList {
  const size = side ** dimensions;
  checkSize("variables", size);
  const edges = noEdges();
  for (let v = 0; v < size; v++) {
    for (let stride = 1; stride < size; stride *= side) {
      if (Math.floor(v / stride) % side < side - 1) addEdge(edges, v, v + stride, weigh());
      else if (torus && side > 2) addEdge(edges, v, v - (side - 1) * stride, weigh());
    }
  }
  return edges;
}

/**
 * The graph of D-Wave's first annealers: a square of cells, each a complete bipartite graph on four vertices that are
 * also joined to the cell below, and four that are joined to the cell on the right.
 */
export function chimera(side: number, weigh: () => number): EdgeList {
  checkSize("variables", 8 * side ** 2);
  const edges = noEdges();
  for (let cell = 0; cell < side ** 2; cell++) {
    for (let k = 0; k < 4; k++) {
      const [vertical, horizontal] = [8 * cell + k, 8 * cell + 4 + k];
      for (let l = 0; l < 4; l++) addEdge(edges, vertical, 8 * cell + 4 + l, weigh());
      if (cell + side < side ** 2) addEdge(edges, vertical, vertical + 8 * side, weigh());
      if (cell % side < side - 1) addEdge(edges, horizontal, horizontal + 8, weigh());
    }
  }
  return edges;
}

/**
 * Spins on a ring, every pair coupled with a strength that falls as `1 / chord^sigma`. The variances of a spin's
 * couplings add up to 1.
 */
export function chain(size: number, sigma: number, random: Random): EdgeList {
  checkSize("terms", pairsAmong(size) + size);
  const falloff = Array.from({ length: size }, (_, apart) =>
    apart === 0 ? 0 : ((size / Math.PI) * Math.sin((Math.PI * apart) / size)) ** -sigma,
  );
  const norm = Math.sqrt(falloff.reduce((sum, strength) => sum + strength ** 2, 0));
  const edges = noEdges();
  for (let u = 0; u < size; u++) {
    for (let v = u + 1; v < size; v++) addEdge(edges, u, v, gaussian(random, falloff[v - u] / norm));
  }
  return edges;
}
