/** What every layout of a solution file shares: samples, and the checks that turn words into a variable's value. */
import { admits, type ModelData } from "../../model/data.js";
import { InputError, quote } from "../../model/errors.js";

export interface ParsedSample {
  /** One for each variable, in the model's order, each within its range. */
  readonly values: Float64Array;
  /** How many times it was drawn. */
  readonly count: number;
  readonly line?: number;
}

export interface Solutions {
  readonly samples: readonly ParsedSample[];
  /** How the file was read: "a vector of values, with -1 read as 0". */
  readonly description: string;
}

/** MIP solvers print whole numbers with errors up to this. */
const INTEGRALITY = 1e-5;
const NUMBER = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;

/** NaN unless the word is a number or a truth value. */
export function numberIn(word: string): number {
  if (NUMBER.test(word)) return Number(word.replace(",", "."));
  return /^true$/i.test(word) ? 1 : /^false$/i.test(word) ? 0 : Number.NaN;
}

/** The variables of a model, as solution files refer to them. */
export class Target {
  readonly size: number;
  readonly indexOf: ReadonlyMap<string, number>;
  /** Whether every variable is a bit or a spin, or is fixed. */
  readonly twoValued: boolean;

  constructor(readonly model: ModelData) {
    this.size = model.variables.length;
    this.indexOf = new Map(model.variables.map(({ name }, i) => [name, i]));
    this.twoValued = model.variables.every(({ lower, upper, spin }) => spin || (lower >= 0 && upper <= 1));
  }
}

/** Collects the samples of one reading of a file. Bits may be written as spins, and spins as bits, but not both ways. */
export class Collector {
  readonly samples: ParsedSample[] = [];
  /** Whether some variable's value was left unsaid. */
  partial = false;
  private readonly lowValues = new Set<number>();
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

  addVector(words: readonly string[], line?: number, count = 1): void {
    const { size } = this.target;
    if (words.length !== size) {
      throw new InputError(`there are ${words.length} values, but the model has ${size} variables`, { line });
    }
    this.samples.push({ values: Float64Array.from(words, (word, i) => this.value(i, word, line)), count, line });
  }

  /** Variables that are not named are 0, as in the files of SCIP and MIPLIB. */
  addNamed(pairs: Iterable<readonly [name: string, word: string, line?: number]>): void {
    const { indexOf, model, size } = this.target;
    const values = new Float64Array(size).fill(Number.NaN);
    for (const [name, word, line] of pairs) {
      const i = indexOf.get(name);
      if (i === undefined) throw new InputError(`the model has no variable ${quote(name)}`, { line });
      if (!Number.isNaN(values[i])) throw new InputError(`the variable ${quote(name)} is given twice`, { line });
      values[i] = this.value(i, word, line);
    }
    for (const [i, variable] of model.variables.entries()) {
      if (!Number.isNaN(values[i])) continue;
      values[i] = variable.lower === variable.upper ? variable.lower : 0;
      this.partial ||= variable.lower < variable.upper;
      if (!admits(variable, values[i])) throw new InputError(`there is no value for ${quote(variable.name)}`);
    }
    this.samples.push({ values, count: 1 });
  }

  /** The variables at these places are 1, and the others 0, or -1 for spins. */
  addChosen(chosen: Iterable<number>, line?: number): void {
    const values = Float64Array.from(this.target.model.variables, ({ lower }) => lower);
    for (const i of chosen) values[i] = this.value(i, "1", line);
    this.partial = true;
    this.samples.push({ values, count: 1, line });
  }

  finish(form: string): Solutions {
    if (this.samples.length === 0) throw new InputError("the file holds no solution");
    return { samples: this.samples, description: this.recoded ? `${form}, with ${this.recoded}` : form };
  }
}

/** A sample's number of occurrences. */
export function countIn(word: string, line?: number): number {
  const count = numberIn(word);
  if (Number.isSafeInteger(count) && count >= 1) return count;
  throw new InputError(`a count must be a whole number from 1, not ${quote(word)}`, { line });
}
