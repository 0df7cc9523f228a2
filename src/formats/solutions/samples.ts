/** What every layout of a solution file shares: samples, and the checks that turn words into a variable's value. */
import { admits } from "../../model/data.js";
import { InputError, quote } from "../../model/errors.js";
import { type Frequency, numberIn } from "./frequency.js";
import type { Target } from "./target.js";

export interface ParsedSample extends Frequency {
  /** One for each variable, in the model's order, each within its range. */
  readonly values: Float64Array;
  readonly line?: number;
}

export interface Solutions {
  readonly samples: readonly ParsedSample[];
  /** How the file was read: "a vector of values, with -1 read as 0". */
  readonly description: string;
  /** What this reading had to assume. */
  readonly notices: readonly string[];
  readonly hasBitStrings: boolean;
}

/** MIP solvers print whole numbers with errors up to this. */
const INTEGRALITY = 1e-5;

/** Collects the samples of one reading of a file. Bits may be written as spins, and spins as bits, but not both ways. */
export class Collector {
  samples: ParsedSample[] = [];
  readonly notices: string[] = [];
  /** Whether some values came without names, so that the order of the variables counts. */
  isBare = false;
  hasBitStrings = false;
  /** Whether some variable's value was left unsaid. */
  partial = false;
  private readonly lowValues = new Set<number>();
  private hasDerived = false;
  private recoded?: string;

  constructor(readonly target: Target) {}

  value(i: number, word: string, line?: number): number {
    const variable = this.target.model.variables[i];
    const given = numberIn(word);
    let value = Math.round(given) + 0;
    const [asBit, asSpin] = [!variable.spin && variable.lower === 0 && value === -1, variable.spin && value === 0];
    if (this.target.twoValued && (value === 0 || value === -1) && variable.lower < variable.upper) {
      if (this.lowValues.add(2 * value + Number(variable.spin)).has(2 * (-1 - value) + Number(variable.spin))) {
        throw new InputError("both 0 and -1 occur, so the values are neither bits nor spins", { line });
      }
      if (asBit || asSpin) this.recoded = `${value} read as ${-1 - value}`;
      if (asBit || asSpin) value = -1 - value;
    }
    if (Math.abs(given - Math.round(given)) <= INTEGRALITY && admits(variable, value)) return value;
    throw new InputError(`the variable ${quote(variable.name)} cannot take the value ${quote(word)}`, { line });
  }

  /** The words are in the model's order. */
  addVector(words: readonly string[], line?: number): void {
    this.checkLength(words.length, "values", line);
    this.samples.push({ values: Float64Array.from(words, (word, i) => this.value(i, word, line)), count: 1, line });
  }

  /** The words are in the order that the user has chosen. */
  addBare(given: readonly string[], line?: number): void {
    const words = this.target.withoutDerived(given);
    this.hasDerived ||= words.length < given.length;
    this.checkLength(words.length, "values", line);
    const values = new Float64Array(words.length);
    for (const [place, word] of words.entries())
      values[this.target.at(place)] = this.value(this.target.at(place), word, line);
    this.isBare = true;
    this.samples.push({ values, count: 1, line });
  }

  /** Such as "0110" or "-++-". */
  addBits(bits: string, line?: number): void {
    this.checkLength(bits.length, `bits in ${quote(bits)}`, line);
    const words = Array.from(bits, (sign) => (sign === "+" || sign === "-" ? `${sign}1` : sign));
    this.hasBitStrings = true;
    this.addBare(this.target.options.reverseBits ? words.reverse() : words, line);
  }

  /** Variables that are not named are 0, as in the files of SCIP and MIPLIB. */
  addNamed(pairs: readonly (readonly [name: string, word: string, line?: number])[], sampleLine?: number): void {
    const { indexOf, model, size } = this.target;
    const values = new Float64Array(size).fill(Number.NaN);
    const renumbered = this.renumbered(pairs.map(([name]) => name));
    for (const [k, [name, word, line]] of pairs.entries()) {
      const i = renumbered?.[k] ?? indexOf.get(name);
      if (i === undefined && this.target.derived.has(name)) {
        this.hasDerived = true;
        continue;
      }
      if (i === undefined) throw new InputError(indexOf.missing(name), { line });
      if (!Number.isNaN(values[i])) throw new InputError(`the variable ${quote(name)} is given twice`, { line });
      values[i] = this.value(i, word, line);
    }
    for (const [i, variable] of model.variables.entries()) {
      if (!Number.isNaN(values[i])) continue;
      values[i] = variable.lower === variable.upper ? variable.lower : 0;
      this.partial ||= variable.lower < variable.upper;
      if (!admits(variable, values[i])) throw new InputError(`there is no value for ${quote(variable.name)}`);
    }
    this.samples.push({ values, count: 1, ...(sampleLine !== undefined && { line: sampleLine }) });
  }

  /** The variables at these places are 1, and the others 0, or -1 for spins. */
  addChosen(chosen: Iterable<number>, line?: number): void {
    const values = Float64Array.from(this.target.model.variables, ({ lower }) => lower);
    for (const i of chosen) values[i] = this.value(i, "1", line);
    this.partial = true;
    this.samples.push({ values, count: 1, line });
  }

  /** Gives each sample its frequency, and drops those that were never drawn. */
  weigh(frequencies: readonly Frequency[]): void {
    this.samples = this.samples
      .map((sample, k) => ({ ...sample, ...frequencies[k] }))
      .filter(({ count, weight }) => (weight ?? count) > 0);
    const total = frequencies.reduce((sum, { weight = 0 }) => sum + weight, 0);
    if (total > 0 && Math.abs(total - 1) > 1e-3) {
      this.notices.push(`the weights add up to ${Number(total.toPrecision(6))}, and each counts as its share of that`);
    }
  }

  finish(form: string): Solutions {
    const { hasBitStrings, target } = this;
    const samples = this.samples.map((sample) => ({ ...sample, values: target.pointOf(sample.values) }));
    if (samples.length === 0) throw new InputError("the file holds no solution");
    const { order, reverseBits } = target.options;
    const description = [
      form,
      hasBitStrings && `first variable ${reverseBits ? "last" : "first"}`,
      this.isBare && order && `in the ${order === "model" ? "model's order" : "natural order of the names"}`,
      this.recoded && `with ${this.recoded}`,
    ];
    const notices = new Set([...this.notices, (this.isBare && target.orderNotice) || []].flat());
    if (this.hasDerived) notices.add("the values given to continuous variables are passed over, and worked out afresh");
    return { samples, description: description.filter(Boolean).join(", "), notices: [...notices], hasBitStrings };
  }

  /** Python numbers the variables of a matrix from 0, and we do from 1. If all of them are named, that is plain. */
  private renumbered(names: readonly string[]): number[] | undefined {
    const { indexOf, size } = this.target;
    if (names.length !== size || indexOf.has("0") || !names.includes("0")) return undefined;
    const places = names.map((name) => (/^\d+$/.test(name) ? indexOf.get(String(Number(name) + 1)) : undefined));
    if (places.includes(undefined)) return undefined;
    if (this.samples.length === 0)
      this.notices.push("the names count from 0 and the model's from 1, so each is moved up by 1");
    return places as number[];
  }

  private checkLength(length: number, what: string, line?: number): void {
    const { size } = this.target;
    if (length !== size)
      throw new InputError(`there are ${length} ${what}, but the model has ${size} variables`, { line });
  }
}

export function isBitString(cell: string, { size, twoValued }: Target): boolean {
  return twoValued && size > 1 && cell.length === size && /^([01]+|[+-]+)$/.test(cell);
}
