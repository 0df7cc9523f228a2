import { execFileSync } from "node:child_process";
import { prepare } from "../../bin/prepare.js";

/** Builds the server and the solver's addons once, and not in each test that starts a server. */
export async function setup() {
  await prepare();
  execFileSync("../bin/biqsolve.cjs", ["info"], { stdio: ["ignore", "ignore", "inherit"] });
}
