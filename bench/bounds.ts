/** The three bounds side by side: whole solves, and the root of bqp250-8. Arguments choose bounds. */
import { BOUND_NAMES } from "../src/engines/common/options.js";
import { runCommand, solveInstance } from "./harness/command.js";
import { publicInstances } from "./harness/instances.js";
import { startTable } from "./harness/table.js";

const FIVE = /^rudy\/(g05_80\.0|pm1d_80\.0|pm1s_100\.0|pw01_100\.0|g05_100\.4)$/;

export async function run(args: string[]): Promise<void> {
  const names = BOUND_NAMES.filter((name) => args.length === 0 || args.includes(name));
  compareSolves(names);
  console.log();
  compareRoots(names);
}

function compareSolves(names: readonly string[]): void {
  const printRow = startTable(["Seconds (nodes)", ...names]);
  const totals = names.map(() => 0);
  for (const instance of publicInstances(FIVE)) {
    const cells = names.map((name, k) => {
      const { wall, result } = solveInstance(instance, ["--threads", "1", "--bound", name]);
      totals[k] += wall;
      return `${wall.toFixed(2)} (${result.nodes})`;
    });
    printRow([instance.name, ...cells]);
  }
  printRow(["Total", ...totals]);
}

function compareRoots(names: readonly string[]): void {
  const [instance] = publicInstances(/^beasley\/bqp250-8\./);
  const printRow = startTable([`Root of ${instance.name}, optimum ${instance.value}`, "Bound", "Seconds"]);
  for (const name of names) {
    const { stdout, wall } = runCommand(["bound", ...instance.args, "--bound", name, "--json", "--quiet"]);
    printRow([name, JSON.parse(stdout).bound, wall]);
  }
}
