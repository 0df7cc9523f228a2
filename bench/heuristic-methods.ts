/** Every heuristic for the same time on one thread. The argument is the seconds for each run (default 0.8). */
import type { FormatName } from "../src/formats/common/names.js";
import { readModelFile } from "../src/formats/read.js";
import { METHOD_NAMES } from "../src/heuristics/names.js";
import { runHeuristic } from "../src/solve/heuristic.js";
import { knownValue, publicInstances } from "./harness/instances.js";
import { startTable } from "./harness/table.js";

export async function run([seconds = "0.8"]: string[]): Promise<void> {
  const instances = publicInstances(/bqp1000_1|gset\/G(11|14|22|55)$/);
  const readings = await Promise.all(
    instances.map(({ path, format }) => readModelFile(path, { format: format as FormatName, sense: "max" })),
  );
  const row = startTable(["Method", ...instances.map(({ name }) => name.replace(/^.*\/|\.qubo$/g, ""))]);
  row(["(best known)", ...instances.map(knownValue)]);
  for (const method of METHOD_NAMES) {
    const shortfalls: number[] = [];
    for (const [at, { model }] of readings.entries()) {
      const target = knownValue(instances[at]);
      const { objective } = await runHeuristic(model, { method, target, timeLimit: Number(seconds), threads: 1 });
      shortfalls.push(target - Number(objective));
    }
    row([method, ...shortfalls]);
  }
  console.log(`\nHow far each method is from the best known value after ${seconds} s on one thread.`);
}
