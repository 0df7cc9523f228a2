/** Each output fails in turn: on /dev/full, or by a limit on the size of files that only it passes. */
import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { PACKAGE_FOLDER } from "../../native/paths.js";
import { writeModel } from "../../src/formats/write.js";
import { generate } from "../../src/problems/generators/index.js";
import { verifyProof } from "../../src/proof/checker/index.js";
import { runSolve } from "../../src/solve/run.js";
import { COMMAND, scratch } from "../support/command.js";

const root = scratch();
const graph = generate("g05", { size: 56 });
const rudy = [...(await writeModel(graph, "rudy"))].join("");
const { objective: optimum } = await runSolve(graph, { threads: 1 });
const WEAK = "--threads 1 --no-cuts --no-enumeration";
let folders = 0;

/** Runs a script in a folder of its own, with `biqsolve` on the path. `ulimit -f` counts in kB. */
function shell(script: string) {
  const folder = join(root, `${folders++}`);
  mkdirSync(join(folder, "bin"), { recursive: true });
  symlinkSync(COMMAND, join(folder, "bin", "biqsolve"));
  writeFileSync(join(folder, "g"), rudy);
  copyFileSync(join(PACKAGE_FOLDER, "instances", "equalities_20.lp"), join(folder, "rows.lp"));
  const env = { ...process.env, PATH: `${join(folder, "bin")}:${process.env.PATH}` };
  const path = (name: string) => join(folder, name);
  const read = (name: string) => readFileSync(path(name), "utf8");
  return { ...spawnSync("bash", ["-c", script], { cwd: folder, env, encoding: "utf8" }), path, read };
}

describe.runIf(existsSync("/dev/full"))("when one output fails, the status is 1 and the others are whole", () => {
  const files = { "--output": "result.json", "--log": "log", "--report": "page.html", ">": "printed" };

  test.each(Object.keys(files))("solve %s", async (failing) => {
    const flags = Object.entries(files).map(([flag, file]) => `${flag} ${flag === failing ? "/dev/full" : file}`);
    const { status, stderr, read, path } = shell(
      `biqsolve solve g --quiet --proof p --checkpoint c ${flags.join(" ")}`,
    );
    expect(status).toBe(1);
    expect(stderr.match(/^error: .*/gm)).toEqual([expect.stringMatching(/cannot write .*: the disk is full/)]);
    expect(failing === ">" ? stderr : read("printed")).toContain(`Objective  ${optimum}`);
    if (failing !== "--output") expect(JSON.parse(read("result.json")).objective).toBe(optimum);
    if (failing !== "--log") expect(read("log")).toContain(`Objective  ${optimum}`);
    if (failing !== "--report") expect(read("page.html")).toContain("</html>");
    expect((await verifyProof(graph, path("p"))).objective).toBe(optimum);
    expect((await runSolve(graph, { resume: path("c"), nodeLimit: 0 })).objective).toBe(optimum);
  });

  test.each([
    ["at its start", 0, ""],
    ["at its end", 2, "--output result.json"],
  ])("the proof, %s", (_, size, output) => {
    const { status, stdout, stderr, path, read } = shell(
      `echo old > p; ulimit -f ${size}; biqsolve solve g ${WEAK} --json --quiet --proof p ${output}`,
    );
    expect([status, stderr]).toEqual([1, "error: cannot write the proof to p: file too large\n"]);
    expect(JSON.parse(stdout)).toMatchObject({
      status: "optimal",
      objective: optimum,
      outputErrors: [expect.stringContaining("the proof")],
    });
    if (output) expect(read("result.json")).toBe(stdout);
    expect([read("p"), existsSync(path("p.partial"))]).toEqual(["old\n", false]);
  });

  test("the proof of a resumed run: the checkpoint goes on with it and without it", async () => {
    const { status, stdout, path } = shell(
      `biqsolve solve g ${WEAK} --proof p --checkpoint c --node-limit 2 >/dev/null
       ulimit -f 36; biqsolve solve g ${WEAK} --json --proof p --checkpoint c --resume c`,
    );
    const result = JSON.parse(stdout);
    expect([status, result.objective, result.outputErrors.length]).toEqual([1, optimum, 1]);
    const resume = path("c");
    expect(await runSolve(graph, { resume })).toMatchObject({ status: "optimal", nodes: result.nodes });
    expect((await runSolve(graph, { resume, proof: path("p"), threads: 1 })).outputErrors).toBeUndefined();
    expect(await verifyProof(graph, path("p"))).toMatchObject({ objective: optimum, bound: optimum });
  });

  test("the proof, during the search", () => {
    const { status, stdout, stderr } = shell(
      `ulimit -f 1; biqsolve solve g ${WEAK} --json --proof p --checkpoint c --checkpoint-interval 0`,
    );
    expect(stderr).toContain("note: cannot write the proof to p: file too large; the run goes on without it");
    expect([status, JSON.parse(stdout).objective]).toEqual([1, optimum]);
  });

  test("the last checkpoint", () => {
    const { status, stdout, stderr, path, read } = shell(
      `ulimit -f 2; biqsolve solve g ${WEAK} --node-limit 3 --quiet --checkpoint c --output result.sol`,
    );
    expect([status, stderr]).toEqual([1, "error: cannot write the checkpoint to c: file too large\n"]);
    expect(stdout).toContain("Status     node-limit");
    expect(read("result.sol")).toContain("# Status = node-limit");
    expect(readdirSync(path("")).filter((name) => name.startsWith("c"))).toEqual([]);
  });

  test.each([
    ["bound g --output /dev/full", /Bound /],
    ["heuristic g --move-limit 100 --threads 1 --log /dev/full", /Objective /],
    [`evaluate g - --no-solve --output /dev/full <<< "${"0 1 ".repeat(28)}"`, /feasible/],
    [`evaluate g - --no-solve --output e >/dev/full <<< "${"0 1 ".repeat(28)}"; s=$?; cat e; exit $s`, /"verdict"/],
    ["convert rows.lp /dev/full --to rudy --map m; s=$?; cat m; exit $s", /"bits"/],
    ["convert rows.lp q.lp --as qubo --map /dev/full; s=$?; cat q.lp; exit $s", /End/i],
    ["generate g05 --output /dev/full", /^$/],
    ["biqbin g /dev/null >/dev/full; s=$?; cat g.output; exit $s", /Maximum value/],
    ["biqbin g /dev/null", /Maximum value/, "ulimit -f 0;"],
  ])("%s", (line, expected, before = "") => {
    const { status, stdout, stderr } = shell(`${before} biqsolve ${line}`);
    expect(stderr.match(/error: .*/g)).toEqual([expect.stringMatching(/^error: cannot write /)]);
    expect(stdout).toMatch(expected);
    expect(status).toBe(1);
  });
});

describe("the SLURM script of docs/cluster.md", () => {
  const page = readFileSync(join(PACKAGE_FOLDER, "docs", "cluster.md"), "utf8");
  const script = /#!\/bin\/bash\n[^`]*/.exec(page)?.[0] ?? "";
  /** The stand-in for `srun` runs the command alone and without time, so that each run solves no node. */
  const job = (before: string) => `
    module() { :; }
    scontrol() { echo requeued; }
    srun() { shift 2; ${before} $(echo "$@" | sed 's/--mpi//; s/14100/0/; s/model.lp/g/') --quiet >/dev/null; }
    (${script}); echo "status $?"`;

  test("requeues at a time limit, but not once a run has solved no node", () => {
    expect(shell(`${job("")}; ${job("")}`).stdout).toBe("requeued\nstatus 0\nstatus 1\n");
  });

  test("does not requeue without a checkpoint", () => {
    expect(shell(job("ulimit -f 2;")).stdout).toBe("status 1\n");
  });
});
