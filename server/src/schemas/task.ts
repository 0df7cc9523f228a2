import { type Static, Type } from "typebox";
import { closed, Name, nullable, Time } from "./common.js";
import { Options } from "./options.js";

const Figure = nullable(Type.Number());

export const State = Type.Enum(["draft", "queued", "running", "done", "failed", "cancelled"]);
export type State = Static<typeof State>;

export const Progress = closed({
  seconds: Type.Number({ description: "Over all runs of the task" }),
  nodes: Type.Integer(),
  open: Type.Integer(),
  objective: Figure,
  bound: Figure,
  gap: Figure,
});
export type Progress = Static<typeof Progress>;

export const History = Type.Array(Progress);

export const Result = Type.Object(
  {
    status: Type.String(),
    sense: Type.Enum(["min", "max"]),
    objective: Figure,
    bound: Figure,
    gap: Figure,
    nodes: Type.Integer(),
    seconds: Type.Number({ description: "Of the last run" }),
    tolerance: Type.Optional(Type.Number()),
    exact: Type.Optional(Type.Object({ objective: nullable(Type.String()), bound: nullable(Type.String()) })),
    solution: Type.Optional(
      nullable(Type.Record(Type.String(), Type.Number()), "Left out of lists, and of a result of more than 1 MB"),
    ),
  },
  { description: "What `biqsolve solve --json` prints" },
);
export type Result = Static<typeof Result>;

export const Verification = closed({ verified: Type.Boolean(), message: Type.String() });
export type Verification = Static<typeof Verification>;

export const FileKind = Type.Enum(["solution", "result", "report", "proof", "checkpoint", "log"]);
export type FileKind = Static<typeof FileKind>;

export const NewTask = closed({
  instance: Type.String({ maxLength: 64, pattern: "^[\\w-]*$", description: "The id of an instance" }),
  options: Type.Optional(Options),
  name: Type.Optional(Name),
  start: Type.Optional(Type.Boolean({ description: "False saves a draft" })),
  startAt: Type.Optional(Type.String({ format: "date-time", description: "Wait in the queue until then" })),
  published: Type.Optional(Type.Boolean({ description: "Show the result, the instance and the proof to everyone" })),
  notify: Type.Optional(Type.Boolean({ description: "False sends no email at the end" })),
});
export type NewTask = Static<typeof NewTask>;

export const Task = closed(
  {
    id: Type.String(),
    name: Type.String(),
    instance: Type.String(),
    options: Options,
    state: State,
    note: nullable(Type.String(), "What it waits for or is doing"),
    progress: nullable(Progress),
    result: nullable(Result),
    verification: nullable(Verification, "What came of checking the proof"),
    error: nullable(Type.String(), "Why it failed"),
    files: Type.Array(FileKind),
    continuable: Type.Boolean(),
    published: Type.Boolean(),
    notify: Type.Boolean(),
    runs: Type.Integer({ description: "How often a job was started for it" }),
    job: nullable(Type.String(), "Slurm's id of the last job"),
    createdAt: Time,
    startAt: nullable(Time),
    startedAt: nullable(Time),
    endedAt: nullable(Time),
  },
  "The task",
);
export type Task = Static<typeof Task>;

export const PublicFileKind = Type.Enum(["instance", "solution", "proof"]);
export type PublicFileKind = Static<typeof PublicFileKind>;

export const PublicResult = closed({
  id: Type.String(),
  name: Type.String(),
  user: Type.String(),
  instance: Type.String({ description: "The instance's name" }),
  description: Type.String(),
  summary: Type.String(),
  sha256: Type.String(),
  flags: Type.String({ description: "What `biqsolve verify` needs to read the instance in the same way" }),
  method: Type.String(),
  status: Type.String(),
  sense: Type.String(),
  objective: Figure,
  bound: Figure,
  gap: Figure,
  exact: Result.properties.exact,
  nodes: Type.Integer(),
  seconds: Type.Number(),
  cores: Type.Integer(),
  verified: Type.Boolean(),
  proven: nullable(Type.String(), "What the verified proof shows"),
  files: Type.Array(PublicFileKind),
  endedAt: Time,
});
export type PublicResult = Static<typeof PublicResult>;
