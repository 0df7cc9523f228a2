/** A request that is not carried out. The message is for the user, and `details` go beside it in the answer. */
export class Refusal extends Error {
  constructor(
    readonly statusCode: number,
    message: string,
    readonly details: object = {},
  ) {
    super(message);
  }
}

/** What is another user's looks the same as what does not exist. */
export function found<Value>(value: Value | undefined, what: string): Value {
  if (value === undefined) throw new Refusal(404, `there is no such ${what}`);
  return value;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Tells the operator of a fault that the server outlives. */
export function warn(during: string, error: unknown): void {
  console.error(`${new Date().toISOString()} ${during}: ${messageOf(error)}`);
}
