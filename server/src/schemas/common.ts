import { type TObject, type TProperties, type TSchema, Type } from "typebox";

/** An unknown key is an error. */
export function closed<Properties extends TProperties>(
  properties: Properties,
  description?: string,
): TObject<Properties> {
  return Type.Object(properties, { additionalProperties: false, ...(description && { description }) });
}

/** The same, with every key optional. */
export function someOf<Properties extends TProperties>(properties: Properties) {
  return Type.Partial(Type.Object(properties), { additionalProperties: false });
}

export function nullable<Schema extends TSchema>(schema: Schema, description?: string) {
  return Type.Union([schema, Type.Null()], description ? { description } : {});
}

export const ONE_LINE = "^[^\\u0000-\\u001f\\u007f-\\u009f\\u2028\\u2029]*$";

export const Name = Type.String({ minLength: 1, maxLength: 200, pattern: ONE_LINE });
export const Description = Type.String({ maxLength: 2000, pattern: ONE_LINE });
export const Email = Type.String({ format: "email", maxLength: 254 });
export const Time = Type.String({ format: "date-time" });
export const ById = closed({ id: Type.String({ maxLength: 64, pattern: ONE_LINE }) });
export const Nothing = Type.Null({ description: "Done" });

export const PAGING = {
  limit: Type.Integer({ minimum: 1, maximum: 1000, description: "How many to give, newest first; 100 by default" }),
  offset: Type.Integer({ minimum: 0, maximum: 1e9, description: "How many to skip" }),
  search: Type.String({ maxLength: 200, pattern: ONE_LINE, description: "A part of the name" }),
};

export interface Paging {
  limit?: number;
  offset?: number;
  search?: string;
}

export const Problem = Type.Object(
  {
    error: Type.String({ description: "Why the request was refused" }),
    choices: Type.Optional(
      Type.Array(closed({ format: Type.String(), meaning: Type.String() }), {
        description: "For a file that fits several formats",
      }),
    ),
  },
  { description: "A refusal" },
);
