import { type Static, Type } from "typebox";
import { closed, Description, Name, someOf, Time } from "./common.js";

const READ_OPTIONS = {
  format: Type.String({ pattern: "^[a-z][a-z0-9-]{0,30}$", description: "The format, where it cannot be detected" }),
  problem: Type.Integer({ minimum: 1, maximum: 1e6, description: "Which problem of a file that holds several" }),
  sense: Type.Enum(["min", "max"], { description: "Replaces the file's sense" }),
  exact: Type.Boolean({ description: "Keep every digit of rows and bounds" }),
  feasibilityTolerance: Type.Number({ minimum: 0, description: "Let a solution miss each row by this much" }),
};

export const ReadOptions = someOf(READ_OPTIONS);
export type ReadOptions = Static<typeof ReadOptions>;

export const Upload = closed({ name: Name, description: Type.Optional(Description), ...ReadOptions.properties });
export type Upload = Static<typeof Upload>;

export const Reading = closed({
  format: Type.String(),
  summary: Type.String({
    description: "How the file was read, such as: Max-Cut graph, 60 vertices, 885 edges, maximise",
  }),
  notices: Type.Array(Type.String()),
  checkpoints: Type.Boolean({ description: "False for a job shop, which is continued from its best schedule" }),
});
export type Reading = Static<typeof Reading>;

export const Instance = closed(
  {
    id: Type.String(),
    name: Type.String(),
    description: Type.String(),
    bytes: Type.Integer(),
    sha256: Type.String(),
    createdAt: Time,
    options: ReadOptions,
    ...Reading.properties,
  },
  "The instance, and how it was read",
);
export type Instance = Static<typeof Instance>;
