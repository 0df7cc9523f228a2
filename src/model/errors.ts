/** Where in a user's input a fault lies. */
export interface Place {
  readonly file?: string;
  readonly line?: number;
}

/** A file, model or option that cannot be used. The message names the place and the cause. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly file?: string;
  readonly line?: number;
  /** The cause alone, without the place. */
  readonly reason: string;

  constructor(reason: string, { file, line }: Place = {}) {
    const place = [file, line === undefined ? undefined : `line ${line}`].filter(Boolean).join(", ");
    super(place ? `${place}: ${reason}` : reason);
    this.reason = reason;
    this.file = file;
    this.line = line;
  }
}

/** A user's text made fit for a message: short, quoted, and with no control characters for a terminal to obey. */
export function quote(text: string): string {
  return `"${printable(text.length > 60 ? `${text.slice(0, 57)}...` : text)}"`;
}

/** The text with control and direction characters spelled out. */
export function printable(text: string): string {
  return text.replace(
    // biome-ignore lint/suspicious/noControlCharactersInRegex: their Unicode class is slow to load
    /[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g,
    (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Refuses the first of these variables, if there are any, and names a few more. */
export function refuseVariables(list: readonly { name: string; line?: number }[], fault: string, advice: string): void {
  if (list.length === 0) return;
  const [{ name, line }] = list;
  const more = list.length > 4 ? ` and ${list.length - 4} more` : "";
  const named = list.slice(1, 4).map((other) => quote(other.name));
  const also = named.length > 0 ? ` (like ${named.join(", ")}${more})` : "";
  throw new InputError(`the variable ${quote(name)} ${fault}${also}; ${advice}`, { line });
}

/** A limit is passed, at a place that only the caller knows. */
export class LimitError extends InputError {}

/** A file or stream that could not be written, although its path was good: the disk is full, say. */
export class OutputError extends Error {
  override readonly name = "OutputError";

  constructor(what: string, target: string, cause: string) {
    super(`cannot write ${what} to ${printable(target)}: ${cause}`);
  }
}

const SYSTEM_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "no such file or folder",
  EISDIR: "it is a folder",
  ERR_FS_EISDIR: "it is a folder",
  EACCES: "permission denied",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EROFS: "the disk is read-only",
};

/** A refusal by the system, in words. Any other error is a fault of the program, and is thrown on. */
export function systemCause(error: unknown): string {
  const { code, syscall, message } = error as { code?: string; syscall?: string; message: string };
  if (code === undefined || (syscall === undefined && code !== "ERR_INVALID_ARG_VALUE")) throw error;
  return SYSTEM_FAULTS[code] ?? /^\w+: ([^,]+)/.exec(message)?.[1] ?? code;
}
