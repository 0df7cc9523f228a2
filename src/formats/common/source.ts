/** What every reader takes and gives. */
import type { ModelData } from "../../model/data.js";
import { InputError } from "../../model/errors.js";
import type { FormatName } from "./names.js";

export interface Source {
  /** With no byte-order mark, and "\n" for line ends. */
  readonly text: string;
  /** Of a file that is not text, whose `text` is then empty. */
  readonly bytes?: Buffer;
  readonly file?: string;
  /** Which of a file's several problems is wanted, from 1. */
  readonly problem?: number;
  /** The format was detected, so a reader must refuse whatever suggests another one. */
  readonly guessed: boolean;
  notice(message: string, line?: number): void;
}

export interface Parsed {
  readonly model: ModelData;
  /** What the file was taken for, without the sense: "Max-Cut graph, 100 vertices, 2475 edges". */
  readonly summary: string;
  /** Where only reading showed which format it is. */
  readonly format?: FormatName;
}

export interface Reader {
  read(source: Source): Parsed | Promise<Parsed>;
}

/** Tells the user of something that a writer had to change. */
export type Notify = (message: string) => void;

export type Choices = Partial<Record<FormatName, string>>;

/** The refusal of a file that could mean several things, with what each format would take it for. */
export function ambiguous({ file }: Source, reason: string, choices: Choices, line?: number): InputError {
  const offers = Object.entries(choices).map(([name, meaning]) => `\n  --format ${name}: ${meaning}`);
  return new InputError(`${reason}. Say which format it is:${offers.join("")}`, { file, line });
}

/** The file's name in lower case, without `.gz`. */
export function nameOf({ file = "" }: Source): string {
  return file.toLowerCase().replace(/\.gz$/, "");
}

export function hasEdgeListName(source: Source): boolean {
  return /\.(edge_?list|edges?|el|ncol)(\.(txt|csv))?$/.test(nameOf(source));
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

export function graphSize(vertices: number, edges: number): string {
  return `${counted(vertices, "vertex", "vertices")}, ${counted(edges, "edge")}`;
}

export function modelSize({ variables, constraints }: ModelData): string {
  const rows = constraints.length > 0 ? `, ${counted(constraints.length, "constraint")}` : "";
  return counted(variables.length, "variable") + rows;
}

/** The number of the line that holds this position. */
export function lineAt(text: string, position: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < position; at = text.indexOf("\n", at + 1)) line++;
  return line;
}
