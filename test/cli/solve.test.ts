import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { Random } from "../../core/random.js";
import { PACKAGE_FOLDER } from "../../native/paths.js";
import { COMMAND, commandIn, scratch } from "../support/command.js";

const folder = scratch();
const { run, json, start } = commandIn(folder);
const read = (name: string) => readFileSync(join(folder, name), "utf8");
const write = (name: string, content: string | Buffer) => writeFileSync(join(folder, name), content);

function randomGraph(size: number) {
  const random = new Random(size);
  const edges: string[] = [];
  for (let i = 1; i <= size; i++) for (let j = 1; j < i; j++) if (random.below(2)) edges.push(`${j} ${i} 1\n`);
  return `${size} ${edges.length}\n${edges.join("")}`;
}

const PENTAGON = "5 5\n1 2 1\n2 3 1\n3 4 1\n4 5 1\n5 1 1\n";
write("c5", PENTAGON);
write("g36", randomGraph(36));
write("g200", randomGraph(200));
cpSync(join(PACKAGE_FOLDER, "instances", "g05_60.rudy"), join(folder, "g60"));

describe("input and output", () => {
  test("the result goes to standard output, and the reading and the log to standard error", () => {
    const { status, stdout, stderr } = run(["solve", "g60", "--log", "run.log"]);
    expect(status).toBe(0);
    expect(stdout).toMatch(/^Status +optimal\nObjective +535 \(max\)\nBound +535\n/);
    expect(stderr).toMatch(/Max-Cut graph, 60 vertices, 885 edges, maximise\nPresolve removed/);
    expect(stderr).toMatch(/Time +Nodes +Open +Incumbent +Bound +Gap\n(.*\n)*.* 535 +535 +0%\n/);
    expect(stderr).not.toMatch(/[\r\p{Cc}](?<!\n)/u);
    expect(read("run.log").startsWith(`${stderr}Status     optimal`)).toBe(true);
  });

  test("--json, --quiet and --output, from gzipped standard input", () => {
    const { stdout, stderr } = run(["solve", "-", "--json", "--quiet", "--output", "out.json"], {
      input: gzipSync(PENTAGON),
    });
    const result = JSON.parse(stdout);
    expect(Object.keys(result).slice(0, 8)).toEqual([
      "status",
      "sense",
      "objective",
      "bound",
      "gap",
      "solution",
      "nodes",
      "seconds",
    ]);
    expect(result).toMatchObject({ status: "optimal", sense: "max", objective: 4, bound: 4, gap: 0 });
    expect(Object.keys(result.solution)).toEqual(["1", "2", "3", "4", "5"]);
    expect([stderr, read("out.json")]).toEqual(["", stdout]);
  });

  test("--format, --problem, --minimize and --maximize", () => {
    write("two", "2\n1 1\n1 1 3\n2 2\n1 1 5\n2 2 -7\n");
    expect(json("solve", "two", "--format", "orlib", "--problem", "2", "--minimize")).toMatchObject({
      sense: "min",
      objective: -7,
    });
    expect(json("solve", "c5", "--format", "biqmac", "--maximize")).toMatchObject({ sense: "max", objective: 10 });
  });

  test.each(["best.json", "best.sol"])("--start reads %s as --output wrote it", (name) => {
    const { objective } = json("solve", "g36", "--output", name);
    expect(json("solve", "g36", "--start", name, "--node-limit", "0")).toMatchObject({
      status: "node-limit",
      objective,
    });
  });

  test("--report writes one page that loads nothing, with names as text", () => {
    const name = "</script><img src=x>";
    write(
      "<b>.json",
      JSON.stringify({
        type: "BinaryQuadraticModel",
        version: { bqm_schema: "3.0.0" },
        variable_type: "BINARY",
        variable_labels: [name, "b"],
        linear_biases: [-1, 1],
        quadratic_head: [0],
        quadratic_tail: [1],
        quadratic_biases: [-3],
        offset: 0,
      }),
    );
    expect(json("solve", "<b>.json", "--report", "page.html").solution).toEqual({ [name]: 1, b: 1 });
    const page = read("page.html");
    expect(page).toContain("&#60;/script&#62;&#60;img src=x&#62;");
    expect(page).not.toMatch(/<img|<b>|<script src|<link/);
    const data = JSON.parse(/id="data">(.*)<\/script>/.exec(page)?.[1] ?? "");
    expect(data.history.at(-1)).toMatchObject({ objective: -3, bound: -3 });
  });

  test("a reader that leaves early is no failure", async () => {
    const child = start(["solve", "c5"]);
    child.stdout.destroy();
    child.stderr.destroy();
    expect(await once(child, "exit")).toEqual([0, null]);
  });
});

describe("the search", () => {
  test("--node-limit, --time-limit, --gap and --cutoff", () => {
    expect(json("solve", "g60", "--no-cuts", "--node-limit", "3")).toMatchObject({ status: "node-limit", nodes: 3 });
    expect(json("solve", "g200", "--time-limit", "0.05")).toMatchObject({
      status: "time-limit",
      solution: expect.any(Object),
    });
    expect(json("solve", "g200", "--gap", "0.2").status).toBe("gap-limit");
    expect(json("solve", "g60", "--cutoff", "600").status).toBe("cutoff");
    expect(json("solve", "c5", "--minimize", "--cutoff", "-1").status).toBe("cutoff");
  });

  test("--bound, --tune, --branching, --seed, --threads and the switches all reach the same optimum", () => {
    const plain = json("solve", "g36");
    const bare = json(
      ..."solve g36 --no-cuts --no-heuristics --no-enumeration --branching most-fractional --seed 7 --threads 2".split(
        " ",
      ),
    );
    expect(bare).toMatchObject({ status: "optimal", objective: plain.objective });
    expect(bare.nodes).toBeGreaterThan(plain.nodes);
    const tuned = json(..."solve g36 --bound bundle --tune annealing=1 --tune include_Hepta=0".split(" "));
    expect(tuned).toMatchObject({ status: "optimal", objective: plain.objective });
    expect([json("solve", "c5").nodes, json("solve", "c5", "--no-presolve").nodes]).toEqual([0, 1]);
  });

  test("--checkpoint, --checkpoint-interval, --resume and --proof", () => {
    const flags = ["solve", "g36", "--no-cuts", "--no-enumeration", "--proof", "p", "--checkpoint", "saved"];
    expect(json(...flags, "--checkpoint-interval", "0.01", "--node-limit", "2").status).toBe("node-limit");
    expect(json(...flags, "--resume", "saved").status).toBe("optimal");
    expect(run(["verify", "g36", "p"]).status).toBe(0);
    expect(run(["verify", "c5", "p"]).status).toBe(1);
  });

  test.each([
    ["SIGINT", 130],
    ["SIGTERM", 143],
  ] as const)("%s prints the best solution and the bound", async (signal, status) => {
    const child = start(["solve", "g200", "--json"]);
    let stdout = "";
    child.stdout.on("data", (chunk) => {
      stdout += chunk;
    });
    child.stderr.on("data", (chunk) => `${chunk}`.includes("Incumbent") && child.kill(signal));
    expect(await once(child, "close")).toEqual([status, null]);
    const result = JSON.parse(stdout);
    expect(result.status).toBe("interrupted");
    expect(result.bound).toBeGreaterThan(result.objective);
    expect(result.objective).toBeGreaterThan(0);
  });
});

describe("bad input gets status 2 and one message", () => {
  write("short", "3 2\n1 2 1\n1 x 1\n");
  symlinkSync("c5", join(folder, "link"));
  test.each([
    ["solve", "missing required argument"],
    ["c5", "biqsolve solve c5"],
    ["solve absent", "absent: cannot read it"],
    ["solve short --format rudy", "short, line 3"],
    ["solve c5 --time-limt 1", "--time-limit?"],
    ["solve c5 --threads 0", '--threads must be a whole number from 1 to 1024, not "0"'],
    ["solve c5 --gap 1%", "--gap must be a number"],
    ["solve c5 --bound roof", "must be one of auto, low-rank, bundle, quasi-newton, linear"],
    ["solve c5 --tune alpha0=1", "belongs to the quasi-newton bound"],
    ["solve c5 --maximize --minimize", "exclude each other"],
    ["solve c5 --output link", "would overwrite the model"],
    ["solve c5 --proof same --report ./same", "would overwrite the file of --report"],
    ["solve model.partial --proof model", "would overwrite the model"],
    ["solve c5 --checkpoint same --log same.partial", "would overwrite the file of --log"],
    ["solve g200 --output nowhere/out", "its folder does not exist"],
  ])("%s", (line, message) => {
    const { status, stdout, stderr } = run(line.split(" "));
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toContain(message);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect([read("c5"), existsSync(join(folder, "same"))]).toEqual([PENTAGON, false]);
  });
});

test("a model that is redirected to standard input is not overwritten", () => {
  const { status } = spawnSync("sh", ["-c", '"$0" solve - --output c5 < c5', COMMAND], { cwd: folder });
  expect([status, read("c5")]).toEqual([2, PENTAGON]);
});

test("bound gives the relaxation's own value", () => {
  expect(json("bound", "c5", "--no-cuts").bound).toBeCloseTo((25 + 5 * Math.sqrt(5)) / 8, 3);
  expect(json("bound", "c5").bound).toBeCloseTo(4, 2);
});

test("bound names both roof duals, and gives none that it had no time to finish", () => {
  const roof = ["bound", "g36", "--bound", "roof"];
  const { bound, roofDual, iteratedRoofDual } = json(...roof);
  expect([bound, bound < roofDual]).toEqual([iteratedRoofDual, true]);
  expect(run(roof).stdout).toContain(`Roof dual  ${roofDual} (plain), ${bound} (iterated)`);
  expect(json(...roof, "--no-cuts")).toMatchObject({ bound: roofDual, roofDual, iteratedRoofDual: null });
  expect(json(...roof, "--time-limit", "0.001")).toMatchObject({ status: "time-limit", roofDual: null });
  expect(json("bound", "c5", "--bound", "roof").bound).toBe(4);
});

test("rootBound is the bound of a run that stops after the root", () => {
  const weak = ["solve", "g36", "--no-cuts", "--no-enumeration", "--threads", "1"];
  const [whole, root] = [json(...weak), json(...weak, "--node-limit", "1")];
  expect([whole.rootBound, root.rootBound]).toEqual([root.bound, root.bound]);
  expect(whole.rootBound).toBeGreaterThan(whole.bound);
});

test("info, --version and --help", () => {
  const info = JSON.parse(
    run(["info", "--json"], { env: { BIQSOLVE_KERNELS: "baseline", BIQSOLVE_LAPACK: "none", MPICXX: "absent" } })
      .stdout,
  );
  expect(info).toMatchObject({ kernels: "baseline", lapack: null, mpi: null });
  expect(run(["--version"]).stdout).toBe(`${info.version}\n`);
  expect(run(["--help"])).toMatchObject({ status: 0, stdout: expect.stringContaining("prove the optimum") });
});

test("a start and an annealer's answers may be reversed bit strings", () => {
  writeFileSync(join(folder, "three.lp"), "Maximize\n a + 2 b + 4 c\nBinary\n a b c\nEnd\n");
  const started = (...flags: string[]) =>
    JSON.parse(
      run(["solve", "three.lp", "--start", "-", "--node-limit", "0", "--no-presolve", "--json", ...flags], {
        input: "001",
      }).stdout,
    );
  expect([started().objective, started("--reverse-bits").objective]).toEqual([4, 1]);
  expect(run(["solve", "three.lp", "--order", "natural"]).stderr).toContain("--order has no effect without --start");
  run(["convert", "three.lp", "three.qubo", "--map", "three.map"]);
  const { stdout } = run(["convert", "-", "-", "--back", "three.map", "--reverse-bits"], { input: "001" });
  expect(JSON.parse(stdout).solution).toEqual({ a: 1, b: 0, c: 0 });
});
