import { type Static, Type } from "typebox";
import { closed, nullable, someOf, Time } from "./common.js";

export const Role = Type.Enum(["admin", "member", "pending", "suspended"]);
export type Role = Static<typeof Role>;

const amount = (description: string) => Type.Integer({ minimum: 1, maximum: 1e9, description });

export const Limits = someOf({
  cores: amount("Cores in use at once"),
  time: amount("Seconds of a task's time limit"),
  storage: amount("Megabytes of instances and task files"),
  tasks: amount("Tasks that have not ended"),
});
export type Limits = Static<typeof Limits>;

export const Usage = closed({ cores: Type.Integer(), bytes: Type.Integer(), tasks: Type.Integer() });
export type Usage = Static<typeof Usage>;

export const Account = closed(
  {
    id: Type.String(),
    name: Type.String(),
    email: nullable(Type.String()),
    role: Role,
    limits: Limits,
    ownLimits: Limits,
    usage: Usage,
  },
  "The account. `limits` are in force, and `ownLimits` are those of them that replace the server's",
);
export type Account = Static<typeof Account>;

export const Password = Type.String({ minLength: 10, maxLength: 128 });
export const Session = closed({ token: Type.String() }, "A bearer token, which lasts a week from its last use");

export const Token = closed({ id: Type.String(), name: Type.String(), createdAt: Time });
export type Token = Static<typeof Token>;

export const Registration = Type.Enum(["open", "approval", "closed"]);

export const About = closed(
  {
    version: Type.String({ description: "The solver's" }),
    accounts: Type.Boolean(),
    registration: Registration,
    email: Type.Boolean(),
    executor: Type.Enum(["local", "slurm"]),
    cores: nullable(Type.Integer(), "The local budget"),
    uploadMegabytes: Type.Number(),
  },
  "What this server offers",
);
export type About = Static<typeof About>;
