import { randomUUID } from "node:crypto";

const MARK = randomUUID();
const MARKED = new RegExp(`"${MARK}(-?1)"`, "g");

/** A figure beyond a double's range is written as 1e999, as the solver does, since null would mean that there is none. */
export function toJson(value: unknown): string {
  const mark = (_: string, item: unknown) =>
    item === Infinity || item === -Infinity ? `${MARK}${Math.sign(item)}` : item;
  return JSON.stringify(value, mark).replace(MARKED, "$1e999");
}
