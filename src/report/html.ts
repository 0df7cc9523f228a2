/** HTML in which every inserted value is text, unless it was itself made here. */
import { printable } from "../model/errors.js";

export class Html {
  constructor(readonly source: string) {}
}

type Part = Html | string | number | readonly Part[];

export function html(literals: TemplateStringsArray, ...parts: Part[]): Html {
  return new Html(literals.reduce((source, literal, at) => source + sourceOf(parts[at - 1]) + literal));
}

function sourceOf(part: Part): string {
  if (part instanceof Html) return part.source;
  if (typeof part === "object") return part.map(sourceOf).join("");
  return printable(String(part)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
