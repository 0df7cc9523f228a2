/** `biqsolve info`: what this installation found on this machine. */
import type { Command } from "commander";
import { activeKernels, availableKernels } from "../../../native/kernels.js";
import { lapackName } from "../../../native/lapack.js";
import { describeMpi } from "../../../native/mpi/index.js";
import { pick } from "../../solve/option-kinds.js";
import { usableCores } from "../../threads/cores.js";
import { addOptions, OUTPUT_OPTIONS } from "../common/options.js";
import { labelled, resultAsJson } from "../common/render.js";
import { print } from "../common/streams.js";
import { packageVersion } from "../common/version.js";

export function define(command: Command): void {
  addOptions(command, pick(OUTPUT_OPTIONS, "json")).action(async ({ json }: { json?: boolean }) => {
    const mpi = await describeMpi();
    const info = {
      version: packageVersion(),
      node: process.versions.node,
      platform: `${process.platform}-${process.arch}`,
      cores: usableCores(),
      kernels: activeKernels(),
      availableKernels: availableKernels(),
      lapack: lapackName() ?? null,
      mpi: mpi.name ?? null,
    };
    const lines = labelled([
      ["biqsolve", info.version],
      ["Node", `${info.node} on ${info.platform}`],
      ["Cores", `${info.cores}`],
      ["Kernels", `${info.kernels} (available: ${info.availableKernels.join(", ")})`],
      ["LAPACK", info.lapack ?? "not found; it speeds up the bundle and quasi-newton bounds (Debian: libopenblas0)"],
      ["MPI", info.mpi ?? mpi.fault ?? "not found; only --mpi needs it (Debian: libopenmpi-dev openmpi-bin)"],
    ]);
    print(json ? resultAsJson(info) : lines.join("\n"));
  });
}
