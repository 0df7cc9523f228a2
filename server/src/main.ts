/** The command that starts the server. */
import { existsSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { homedir, hostname } from "node:os";
import { join, resolve } from "node:path";
import { Command } from "commander";
import { buildApp } from "./http/app.js";
import { messageOf } from "./refusal.js";
import { openService } from "./service.js";
import { readSettings } from "./settings.js";
import { solverVersion } from "./solver/command.js";

const DATA = join(process.env.XDG_DATA_HOME || join(homedir(), ".local", "share"), "biqsolve-server");

/** npm runs a script in the package's folder, and not where the user is. */
const given = (path: string): string => resolve(process.env.INIT_CWD ?? ".", path);

async function main(): Promise<void> {
  const { data, config, ...flags } = new Command("npm run serve --")
    .description("Runs biqsolve as a web service. docs/server.md describes it and its settings.")
    .option("--port <N>", "the port; 0 takes a free one (default: 8470)", Number)
    .option("--data <DIR>", "the folder of the database, the instances and the results", given, DATA)
    .option("--host <ADDRESS>", "the address to listen on (default: 127.0.0.1)")
    .option("--accounts", "let users register, each with limits")
    .option("--executor <NAME>", "where tasks run: local (default) or slurm")
    .option("--config <FILE>", "the settings (default: DIR/settings.json, if it exists)", given)
    .parse()
    .opts<{ data: string; config?: string }>();
  const settings = readSettings(config ?? [join(data, "settings.json")].find(existsSync), flags);

  const version = await solverVersion();

  // Other users of the machine can read nothing that the server or its jobs write.
  process.umask(0o077);
  const service = await openService(data, settings, version);
  const app = await buildApp(service);
  await app.listen({ host: settings.host, port: settings.port }).catch((error) => {
    throw error.code === "EADDRINUSE"
      ? new Error(`port ${settings.port} is in use; choose another with --port`)
      : error;
  });
  const { host, url } = settings;
  const name = ["0.0.0.0", "::"].includes(host) ? hostname() : host.includes(":") ? `[${host}]` : host;
  service.address = url?.replace(/\/$/, "") ?? `http://${name}:${(app.server.address() as AddressInfo).port}`;
  service.scheduler.start();

  // npm passes on the signal that the terminal has already sent, so a second one changes nothing.
  new Promise((resolve) => process.on("SIGINT", resolve).on("SIGTERM", resolve))
    .then(async () => {
      service.mailer?.close();
      await Promise.all([app.close(), service.scheduler.close()]);
      service.store.database.close();
      process.exit(0);
    })
    .catch(fail);
  console.log(`biqsolve ${service.version}, with its data in ${data}`);
  console.log(`${service.address}/?token=${service.tokens.owner}`);
}

function fail(error: unknown): never {
  console.error(`error: ${messageOf(error)}`);
  process.exit(1);
}

await main().catch(fail);
