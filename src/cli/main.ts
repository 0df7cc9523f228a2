/** The command. It loads only the subcommand that is asked for, and turns errors into messages and exit statuses. */
import { existsSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { printable } from "../model/errors.js";
import { EXIT, reportFailure } from "./common/exit.js";
import { packageVersion } from "./common/version.js";

const COMMANDS: Readonly<Record<string, string>> = {
  solve: "prove the optimum of a model",
  bound: "compute the root bound alone",
  heuristic: "find a good solution, without a proof",
  verify: "check a proof in exact arithmetic",
  evaluate: "grade other solvers' solutions",
  generate: "write an instance",
  convert: "write a model in another format",
  info: "show the kernels, LAPACK and MPI that were found",
  biqcrunch: "stand in for the BiqCrunch program",
  biqbin: "stand in for the BiqBin program",
};

async function main(args: string[]): Promise<void> {
  const program = new Command("biqsolve")
    .description("Exact solver for Max-Cut, QUBO and constrained binary quadratic problems.")
    .exitOverride()
    .configureOutput({ outputError: (message, write) => write(message.replace(/.+/g, printable)) });
  const asked = args[0] === "help" ? args[1] : args[0];
  for (const [name, summary] of Object.entries(COMMANDS)) {
    const command = program.command(name).summary(summary).description(summary);
    if (name !== asked) continue;
    const { define } = (await import(`./commands/${name}.js`)) as { define(command: Command): void };
    define(command);
  }
  if (!Object.hasOwn(COMMANDS, args[0])) {
    program.version(packageVersion());
    if (existsSync(args[0] ?? "")) program.showHelpAfterError(`To solve it: biqsolve solve ${printable(args[0])}`);
  }
  await program.parseAsync(args, { from: "user" });
}

async function start(args: string[]): Promise<void> {
  const mayHaveRanks = args[0] === "biqbin" || (args[0] === "solve" && args.includes("--mpi"));
  await (mayHaveRanks ? (await import("./ranks.js")).overRanks(args, () => main(args)) : main(args));
}

process.on("uncaughtException", (error) => {
  reportFailure(error);
  process.exit();
});
start(process.argv.slice(2)).catch((error: unknown) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  else reportFailure(error);
});
