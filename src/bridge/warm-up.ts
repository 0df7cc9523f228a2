/**
 * Solves some small models before the first call. V8 compiles a function only once it has run for a while, so a
 * thread's first twenty solves take several times as long as later ones. This puts that cost into the first call.
 */
import { Random } from "../../core/random.js";
import { lineOf, type WireModel } from "./protocol.js";
import { runRequest } from "./run.js";

const ROUNDS = 24;
const SIZE = 10;

export async function warmUp(): Promise<void> {
  const random = new Random(1);
  const ignore = (): void => {};
  const hooks = { signal: new AbortController().signal, started: 0, onProgress: ignore, onNotice: ignore };
  for (let round = 0; round < ROUNDS; round++) {
    const divisor = round % 4 === 0 ? 1 : Math.PI;
    const doubles = new Float64Array(SIZE ** 2).map(() => random.between(-9, 9) / divisor);
    const request = { task: "solve", model: modelFor(round), options: {}, folder: "/" } as const;
    lineOf(round, { kind: "done", value: await runRequest(request, doubles, hooks) });
  }
}

function modelFor(round: number): WireModel {
  const entries = { start: 0, length: SIZE ** 2 };
  if (round % 3 > 0) return { kind: "matrix", names: SIZE, entries };
  const first = Array.from({ length: SIZE ** 2 }, (_, t) => Math.floor(t / SIZE));
  const objective = { constant: 0, first, second: first.map((_, t) => t % SIZE), coefficients: entries };
  return { kind: "polynomial", names: SIZE, domains: [["spin", -1, 1]], sense: "min", objective, constraints: [] };
}
