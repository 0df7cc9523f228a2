/** Job shops as the OR-Library has them: `jobs machines`, then a line of `machine duration` pairs for each job. */
import { LIMITS } from "../../model/limits.js";
import type { Operation } from "../../model/problem.js";
import { jobShop } from "../../problems/job-shop/model.js";
import { counted, type Parsed, type Source } from "../common/source.js";
import { Scanner } from "../parsing/scanner.js";

export function read(source: Source): Parsed {
  const scanner = new Scanner(source);
  const count = scanner.need("the header").count("jobs", "variables");
  const machines = scanner.count("machines", "variables");
  scanner.endLine();
  const jobs: Operation[][] = [];
  while (jobs.length < count) {
    const job: Operation[] = [];
    scanner.need(`job ${jobs.length + 1}`);
    while (scanner.more()) {
      const machine = scanner.whole("a machine", 0, machines - 1);
      job.push({ machine, duration: scanner.whole("a duration", 0, LIMITS.integerBound) });
    }
    jobs.push(job);
  }
  const isLastShort = jobs.findIndex((job) => job.length < machines) === count - 1 && count > 0;
  if (isLastShort && !source.text.includes("\n", scanner.at))
    scanner.fail("the last job stops early; is the file cut short?");
  scanner.endFile(`its ${counted(count, "job")}`);
  return { model: jobShop(jobs), summary: `Job shop, ${counted(count, "job")}, ${counted(machines, "machine")}` };
}
