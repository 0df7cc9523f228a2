/** Checks requests and settings against their schemas, and words the first fault for the user. */
import type { TSchema } from "typebox";
import { Compile } from "typebox/compile";
import type { TLocalizedValidationError } from "typebox/error";
import { ONE_LINE } from "./common.js";

/** The checker gives nothing for a value that fits. `whole` is what a message calls the value itself. */
export function checker(schema: TSchema, whole: string): (value: unknown) => string | undefined {
  const validator = Compile(schema);
  return (value) => {
    if (validator.Check(value)) return undefined;
    const errors = validator.Errors(value);
    return describe(errors.find(({ keyword }) => keyword === "additionalProperties") ?? errors[0], whole);
  };
}

function describe(error: TLocalizedValidationError, whole: string): string {
  const place = error.instancePath.slice(1, 100).replaceAll("/", ".") || whole;
  switch (error.keyword) {
    case "additionalProperties":
      return `${place} has the unknown key ${JSON.stringify(error.params.additionalProperties[0].slice(0, 60))}`;
    case "boolean":
      return `the key ${place} is unknown`;
    case "enum":
      return `${place} must be one of ${error.params.allowedValues.join(", ")}`;
    case "pattern":
      if (error.params.pattern === ONE_LINE) return `${place} must be one line, with no control characters`;
  }
  return `${place} ${error.message}`;
}
