/**
 * The examples of a page, and the output that it shows for them. There are two ways to show output:
 *
 * - A `text` block that is the next block after an `sh` block, under the same heading. Its lines must be among those
 *   that the block's commands print, in order, on either stream.
 * - A comment at the end of a line that calls `console.log`. It must be all that the line prints, with commas between
 *   the calls of a loop.
 *
 * In both, `...` stands for anything. Spacing and the kind of quotes do not count, nor what varies between runs.
 */

export interface Example {
  readonly language: "sh" | "module";
  /** The commands of ours in an `sh` block, or the one module. */
  readonly programs: string[];
  /** The `text` block after commands. */
  readonly shown?: string;
}

export function examplesIn(page: string): Example[] {
  const blocks = [...page.matchAll(/^```(\w*)\n(.*?)^```|^#+ /gms)];
  return blocks.flatMap(([, language, code], at): Example[] => {
    if (language === "ts" || language === "js") return [{ language: "module", programs: [code] }];
    const programs = (language === "sh" ? code.replaceAll("\\\n", " ").split("\n") : [])
      .map((line) => line.replace(/^npm (install|ci) && /, "").replaceAll("npx biqsolve ", "biqsolve "))
      .filter((line) => /^biqsolve |\| biqsolve /.test(line));
    const [, nextLanguage, nextCode] = blocks[at + 1] ?? [];
    if (programs.length === 0) return [];
    return [{ language: "sh", programs, shown: nextLanguage === "text" ? nextCode : undefined }];
  });
}

const COMMENTED_LOG = /console\.log(\(.*; *\/\/ *(.*))$/gm;
const tag = (index: number) => `@shown-${index}@`;

/** The module, with a tag around what each commented `console.log` prints. */
export function tagged(code: string): string {
  let index = 0;
  return code.replace(COMMENTED_LOG, (_, call) => {
    const mark = JSON.stringify(tag(index++));
    return `void ((...values) => { console.log(${mark}); console.log(...values); console.log(${mark}); })${call}`;
  });
}

/** The comments of a module that differ from what its tagged form printed. */
export function wrongComments(code: string, stdout: string): { shown: string; printed: string }[] {
  return [...code.matchAll(COMMENTED_LOG)]
    .map(([, , shown], index) => {
      const calls = stdout.split(tag(index)).filter((_, at) => at % 2 === 1);
      return { shown, printed: calls.map((call) => call.trim()).join(", ") };
    })
    .filter(({ shown, printed }) => !matches(shown, printed));
}

/** The lines of a block that the output lacks, or has in another order. */
export function missingLines(shown: string, output: string): string[] {
  const printed = output.split("\n");
  let next = 0;
  return shown.split("\n").filter((line) => {
    if (/^\s*(\.\.\.)?\s*$/.test(line)) return false;
    const at = printed.findIndex((candidate, k) => k >= next && matches(line, candidate));
    if (at >= 0) next = at + 1;
    return at < 0;
  });
}

/** Lines that no example should print: an error, a stack trace, or a value that went missing. */
export function faultyLines(output: string): string[] {
  const fault = /^\s*\w*error\b.*:|^\s+at .*:\d+|\b(undefined|NaN)\b|\[object \w+\]/i;
  return output.split("\n").filter((line) => fault.test(line));
}

function matches(shown: string, printed: string): boolean {
  const parts = masked(shown)
    .split(/ ?\.\.\. ?/)
    .map((part) => part.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"));
  return new RegExp(`^${parts.join(".*")}$`).test(masked(printed));
}

/** Hides times, the counts of a search, and the machine's cores. */
function masked(text: string): string {
  return text
    .replace(/^(\*?\s*[\d.]+s)\s+[\d,]+\s+[\d,]+/, "$1 # #")
    .replace(/\b\d+(\.\d+)? ?m?s\b/g, "#")
    .replace(/\b((?:nodes|open|leaves|moves|seconds|cores|threads|workers used)["']?\s*[:=]?\s*)\d+([.,]\d+)*/gi, "$1#")
    .replace(/\b\d+(,\d+)* (node|lea(?:f|ve)|move|core|thread)s?\b/g, "#")
    .replaceAll("'", '"')
    .replace(/\s+/g, " ")
    .replace(/(?<=[[{]) | (?=[\]}])/g, "")
    .trim();
}
