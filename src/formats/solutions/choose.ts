/**
 * Which layout a text has. Every layout is tried. Those that give each variable a value come before those that leave
 * some unsaid; if the ones left then disagree, the user must choose.
 */
import { InputError } from "../../model/errors.js";
import { isNumber, namesFrequency, numberIn } from "./frequency.js";
import { bodyOf, LAYOUT_NAMES, LAYOUTS, type LayoutName, pairsUnderHeader, type Sheet } from "./layouts.js";
import { Collector, type Solutions } from "./samples.js";
import { columnsOf } from "./table.js";
import type { Target } from "./target.js";

interface Fit extends Solutions {
  readonly layout: LayoutName;
  readonly partial: boolean;
}

export function readSheet(sheet: Sheet, target: Target, layout?: LayoutName): Solutions {
  const faults = new Map<LayoutName, InputError>();
  const fits: Fit[] = [];
  for (const name of layout ? [layout] : plausible(sheet, target)) {
    const collector = new Collector(target);
    try {
      fits.push({ ...collector.finish(LAYOUTS[name](sheet, collector)), layout: name, partial: collector.partial });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.set(name, error);
    }
  }
  if (fits.length === 0) throw faults.get(layout ?? likeliest(sheet, target));
  const best = fits.some(({ partial }) => !partial) ? fits.filter(({ partial }) => !partial) : fits;
  if (best.every((fit) => agree(fit, best[0]))) return best[0];
  const choices = best.map(({ layout, description }) => `--layout ${layout} (${description})`);
  throw new InputError(`the file can be read in more than one way; choose ${choices.join(" or ")}`);
}

/** Lines of one entry are one list, and bits that repeat are a vector of the wrong length, not many short lists. */
function plausible(sheet: Sheet, target: Target): LayoutName[] {
  const body = bodyOf(sheet, target);
  const severalLists =
    body.some(({ cells }) => cells.length > 2) || body.some(({ cells }) => cells.length === 2 && !isValue(cells[1]));
  const allPairs = body.every(({ cells }) => cells.length === 2) && body.some(({ cells }) => isValue(cells[1]));
  return LAYOUT_NAMES.filter((name) => name !== "lists" || (severalLists && !allPairs));
}

/** The layout whose complaint will mean most to the user. */
function likeliest(sheet: Sheet, target: Target): LayoutName {
  const body = bodyOf(sheet, target);
  const words = body.flatMap(({ cells }) => cells);
  const mostly = (test: (word: string) => boolean, among: readonly string[]): boolean =>
    2 * among.filter(test).length > among.length;
  if (words.length === 0) return "vector";
  if (sheet.rows.slice(0, 20).some(({ cells }) => columnsOf(cells, target)) && body.length > 1) return "table";
  if (pairsUnderHeader(sheet.rows, target)) return "names";
  if (
    sheet.rows.slice(0, 20).some(({ cells }) => cells.length > 1 && cells.some(namesFrequency) && !cells.some(isNumber))
  )
    return "table";
  if (/^[01]{4,}$/.test(words[0])) return words.length > body.length ? "table" : "rows";
  const narrow = body.every(({ cells }) => cells.length <= 3);
  const firsts = body.map(({ cells }) => cells[0]);
  if (/=/.test(words[0]) || (narrow && words.length >= 1.5 * body.length && !mostly(isValue, firsts))) {
    if (body.length > 1 || !mostly(isNumber, words)) return "names";
  }
  if (body.length > 1 && !narrow && !mostly(isNumber, body[0].cells)) return "table";
  if (mostly(isValue, words) || !target.twoValued) {
    return body.length > 1 && words.length > 1.5 * target.size ? "rows" : "vector";
  }
  return target.model.problem?.kind === "quadratic-assignment" ? "permutation" : "list";
}

const isValue = (word: string): boolean => Math.abs(numberIn(word)) <= 1;

function agree({ samples: a }: Solutions, { samples: b }: Solutions): boolean {
  return (
    a.length === b.length &&
    a.every(
      ({ values, count, weight }, k) =>
        count === b[k].count && weight === b[k].weight && values.every((value, i) => value === b[k].values[i]),
    )
  );
}
