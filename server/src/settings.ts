/** The server's settings: the defaults, then the settings file, then the flags. */
import { readFileSync } from "node:fs";
import { availableParallelism, totalmem } from "node:os";
import { type Static, Type } from "typebox";
import { Value } from "typebox/value";
import { messageOf } from "./refusal.js";
import { Limits, Registration } from "./schemas/account.js";
import { checker } from "./schemas/check.js";
import { closed, Email } from "./schemas/common.js";

export const MEGABYTE = 2 ** 20;

const whole = (fallback: number, minimum = 1) => Type.Integer({ minimum, default: fallback });
const seconds = (fallback: number) => Type.Number({ exclusiveMinimum: 0, maximum: 1e6, default: fallback });
const lines = Type.Array(Type.String(), { default: [] });
const SECTION = { additionalProperties: false, default: {} };
const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity) / MEGABYTE;

export const Settings = closed({
  host: Type.String({ minLength: 1, default: "127.0.0.1" }),
  port: Type.Integer({ minimum: 0, maximum: 65535, default: 8470 }),
  url: Type.Optional(Type.String({ pattern: "^https?://[^/?#\\s]+/?$", format: "uri" })),
  proxy: Type.Optional(Type.String()),
  accounts: Type.Boolean({ default: false }),
  registration: Type.Enum(Registration.enum, { default: "open" }),
  limits: Type.Object(Limits.properties, SECTION),
  executor: Type.Enum(["local", "slurm"], { default: "local" }),
  taskMemory: whole(2048, 128),
  checkpointInterval: seconds(60),
  local: Type.Object(
    {
      cores: whole(availableParallelism()),
      memory: whole(Math.floor(0.8 * memory), 128),
      nice: Type.Integer({ minimum: 0, maximum: 19, default: 10 }),
    },
    SECTION,
  ),
  slurm: Type.Object(
    {
      flags: lines,
      setup: lines,
      mpi: Type.String({ pattern: "^\\w+$", default: "pmix" }),
      jobs: whole(200),
      pollInterval: seconds(3),
    },
    SECTION,
  ),
  uploads: Type.Object({ megabytes: whole(200), memory: whole(4096, 256), seconds: seconds(120) }, SECTION),
  rates: Type.Object({ user: whole(2000), visitor: whole(200), password: whole(10) }, SECTION),
  smtp: Type.Optional(
    closed({ url: Type.String({ pattern: "^smtps?://" }), from: Type.String(), owner: Type.Optional(Email) }),
  ),
});
export type Settings = Static<typeof Settings>;

const DEFAULT_LIMITS: Limits = { cores: 4, time: 86_400, storage: 2048, tasks: 2000 };

export function readSettings(file: string | undefined, flags: object): Settings {
  const settings = Value.Default(Settings, { ...(file && readObject(file)), ...flags }) as Settings;
  const fault = checker(Settings, "the top level")(settings);
  if (fault) throw new Error(`${file ?? "the settings"}: ${fault}`);
  return { ...settings, limits: { ...DEFAULT_LIMITS, ...settings.limits } };
}

function readObject(file: string): object {
  try {
    const value: unknown = JSON.parse(readFileSync(file, "utf8").replace(/^\uFEFF/, ""));
    if (typeof value !== "object" || value === null || Array.isArray(value)) throw new Error("it must hold an object");
    return value;
  } catch (error) {
    throw new Error(`${file}: ${messageOf(error)}`);
  }
}
