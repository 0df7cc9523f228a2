/** Whether a file holds the values of a program, as code or as printed, and not a table. Only its start is looked at. */
import type { Source } from "../common/source.js";

/** Comments, imports, prompts and plain numbers such as `n = 3`. */
const PRELUDE =
  /\s*(?:(?:[#%]|\/\/|import[ \t]|from[ \t]\S+[ \t]import\b|clear\b|clc\b).*|>>>?|(?:In|Out) ?\[\d+\]:|\w{1,99}[ \t]?=[ \t]?[\w.+'"-]{1,99}(?=;|[ \t]*[\n#%]);?)/y;
const CALL =
  /^([a-z]+\.)*((as)?array|mat|matrix|tensor|sparse|triu|tril|cs[rc]_\w+|coo_\w+|(default|ordered)?dict|counter|\w*edge\w*view|bqm|binaryquadraticmodel)\(\s*[[({<'"a-z]/i;
const BRACKETS = /^(\{|\[\s*([[({\]]|[+.-]*\d[^\]]*(\]\s*;?\s*($|[#%])|$)|[\w.]+\()|\(\s*([[{]|(array|defaultdict)\())/;

export function holdsValues({ text, bytes }: Source): boolean {
  if (bytes) return true;
  let at = 0;
  for (PRELUDE.lastIndex = 0; PRELUDE.test(text); ) at = PRELUDE.lastIndex;
  const start = text.slice(at, at + 400).trimStart() || text.trimStart().slice(0, 400);
  const assigned = /^[A-Za-z_][\w.]*[ \t]*(?:=|<-|:(?=\s*(?:\{|\[\s*\[)))\s*/.exec(start);
  const value = start.slice(assigned?.[0].length);
  return CALL.test(value) || (assigned ? /^-?[\w.]*[[({]/.test(value) : BRACKETS.test(value));
}
