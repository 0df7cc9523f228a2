/**
 * What proofs cost: each instance is solved on one thread without a proof and with one, and the proof is verified.
 *
 *     npm run bench -- proofs [--repeat N]     g05_100.0 to .9
 *     npm run bench -- proofs --all            all rudy instances, and one each of four other kinds
 *     npm run bench -- proofs --only PATTERN
 */
import { statSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import type { Verification } from "../src/library/verification.js";
import { runCommand, solveInstance } from "./harness/command.js";
import { type Instance, publicInstances } from "./harness/instances.js";
import { scratchFolder } from "./harness/scratch.js";
import { median, startTable } from "./harness/table.js";

const STANDARD = "^rudy/g05_100\\.\\d$";
const ALL = "^rudy/|t2g20_5555|bqp250-8\\.sparse$|kcluster120_050_30_1|biqbin_bqp/test3";
const SUMMED = ["leaves", "kilobytes", "plain", "writing", "verifying"] as const;
const PEAKS = ["writingPeak", "verifyingPeak"] as const;

type Figures = Record<(typeof SUMMED)[number] | (typeof PEAKS)[number], number>;

export async function run(args: string[]): Promise<void> {
  const options = { all: { type: "boolean" }, only: { type: "string" }, repeat: { type: "string" } } as const;
  const { all, only, repeat = "1" } = parseArgs({ args, options }).values;
  const proof = join(scratchFolder(), "proof");
  const printRow = startTable([
    "Instance",
    "Leaves",
    "kB per leaf",
    "Solve (s)",
    "With proof (s)",
    "Added",
    "Verify (s)",
    "Verify / solve",
    "Peak writing (MB)",
    "Peak verifying (MB)",
  ]);
  const print = (
    name: string,
    { leaves, kilobytes, plain, writing, verifying, writingPeak, verifyingPeak }: Figures,
  ): void => {
    const added = `${Math.round(100 * (writing / plain - 1))}%`;
    printRow([
      name,
      leaves,
      kilobytes / leaves,
      plain,
      writing,
      added,
      verifying,
      verifying / plain,
      writingPeak,
      verifyingPeak,
    ]);
  };
  const total = figures(() => 0);
  for (const instance of publicInstances(new RegExp(only ?? (all ? ALL : STANDARD)))) {
    const runs = Array.from({ length: Number(repeat) }, () => measure(instance, proof));
    const row = figures((key) => median(runs.map((one) => one[key])));
    print(instance.name, row);
    for (const key of SUMMED) total[key] += row[key];
    for (const key of PEAKS) total[key] = Math.max(total[key], row[key]);
  }
  print("Total", total);
}

function figures(value: (key: keyof Figures) => number): Figures {
  return Object.fromEntries([...SUMMED, ...PEAKS].map((key) => [key, value(key)])) as Figures;
}

function measure(instance: Instance, proof: string): Figures {
  const plain = solveInstance(instance, ["--threads", "1"]);
  const writing = solveInstance(instance, ["--threads", "1", "--proof", proof]);
  const verifying = runCommand(["verify", ...instance.args, proof, "--json", "--quiet"]);
  const { status, objective, leaves }: Verification = JSON.parse(verifying.stdout);
  if (status !== plain.result.status || objective !== plain.result.objective) {
    throw new Error(`the proof of ${instance.name} shows ${status}, ${objective}, which is not the result`);
  }
  return {
    leaves,
    kilobytes: statSync(proof).size / 1000,
    plain: plain.wall,
    writing: writing.wall,
    verifying: verifying.wall,
    writingPeak: Math.round(writing.megabytes),
    verifyingPeak: Math.round(verifying.megabytes),
  };
}
