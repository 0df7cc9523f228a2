/** What messages cost in the simulation, in milliseconds. */
import { deserialize, serialize } from "node:v8";
import type { Envelope, Reports } from "../../src/parallel/messages.js";
import { packReport, unpackReport } from "../../src/parallel/packed-report.js";
import { type Job, rootOf } from "../../src/search/job.js";
import { Ledger, rootLedger } from "../../src/search/ledger.js";
import { outcomeOf, type Recording } from "./recording.js";
import type { Cluster } from "./simulated.js";

/** A message takes from one to two latencies. Handling is paid by the sender and again by the receiver. */
const [LATENCY, HANDLING, BYTES_PER_MILLISECOND] = [0.05, 0.02, 1e6];
const REPORTS_PER_BATCH = 10;

export function costsFor(job: Job, tree: Recording): Pick<Cluster, "delay" | "handling"> & { description: string } {
  const perReport = timeOfReport(job, tree);
  const copying = ({ message }: Envelope): number => {
    const warmStarts = message.kind === "tasks" ? message.tasks.map(({ node }) => node.warm as Float32Array) : [];
    return warmStarts.reduce((sum, warm) => sum + warm.byteLength, 0) / BYTES_PER_MILLISECOND;
  };
  const reading = ({ message }: Envelope): number =>
    message.kind === "reports" ? perReport * message.reports.length : 0;
  return {
    delay: (envelope, random) => LATENCY * (1 + random.fraction()) + copying(envelope),
    handling: (envelope) => HANDLING + copying(envelope) + reading(envelope),
    description:
      `A message takes ${1000 * LATENCY} to ${2000 * LATENCY} us, and costs each end ${1000 * HANDLING} us, and ` +
      `${(1000 * perReport).toFixed(1)} us more for each report in it; warm starts are sent, and copied at each end, at ` +
      `${BYTES_PER_MILLISECOND / 1e6} GB/s.`,
  };
}

/** The processor time that this machine takes to decode a report and enter it in the ledger. */
function timeOfReport(job: Job, { nodes }: Recording): number {
  const reports: Reports["reports"] = Object.keys(nodes)
    .sort((a, b) => a.length - b.length)
    .map((path) => packReport(path, outcomeOf(nodes[path])));
  const batches = Array.from({ length: Math.ceil(reports.length / REPORTS_PER_BATCH) }, (_, at) =>
    serialize(reports.slice(REPORTS_PER_BATCH * at, REPORTS_PER_BATCH * (at + 1))),
  );
  const ledger = new Ledger(rootLedger(rootOf(job)));
  const before = process.cpuUsage();
  for (const batch of batches) for (const packed of deserialize(batch)) ledger.record(packed[0], unpackReport(packed));
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000 / reports.length;
}
