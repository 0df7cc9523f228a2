/** The variables of a model as solution files refer to them: by name, however it is spelled, or by place. */

import type { ModelData } from "../../model/data.js";
import { quote } from "../../model/errors.js";
import { userVariables, withComplements, withoutComplements } from "../../model/solution.js";
import type { ORDER_NAMES } from "../common/names.js";
import { composed } from "../parsing/spelling.js";

export interface OrderOptions {
  /** The order of values that come without names. By default it is the model's, with a notice if the other differs. */
  readonly order?: (typeof ORDER_NAMES)[number];
  /** Bit strings have the first variable last, as Qiskit's do. */
  readonly reverseBits?: boolean;
}

/** Finds a name as it is, or else in another Unicode form, or a tuple with other spaces and quotes. */
export class Names {
  private readonly exact: ReadonlyMap<string, number>;
  private loose?: Map<string, number | undefined>;

  constructor(readonly list: readonly string[]) {
    this.exact = new Map(list.map((name, i) => [name, i]));
  }

  get(name: string): number | undefined {
    const place = this.exact.get(name);
    if (place !== undefined) return place;
    if (!this.loose) {
      this.loose = new Map();
      for (const [i, known] of this.list.entries()) {
        const key = looseKey(known);
        if (key !== known) this.loose.set(key, this.loose.has(key) ? undefined : i);
      }
    }
    const key = looseKey(name);
    return this.exact.get(key) ?? this.loose.get(key);
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  /** What to say of a name that is not among them. */
  missing(name: string): string {
    const key = looseKey(name).toLowerCase();
    const near = this.list.find((known) => looseKey(known).toLowerCase() === key);
    return `the model has no variable ${quote(name)}${near === undefined ? "" : `, but it has ${quote(near)}`}`;
  }
}

export class Target {
  /** With only the variables that a sample gives. */
  readonly model: ModelData;
  readonly size: number;
  readonly indexOf: Names;
  /** Whether every variable is a bit or a spin, or is fixed. */
  readonly twoValued: boolean;
  /** The continuous variables that follow from the others. A sample may give their values, which are passed over. */
  readonly derived: Names;
  private sorted?: number[];
  private notice?: [string | undefined];
  private isGiven?: boolean[];

  constructor(
    private readonly whole: ModelData,
    readonly options: OrderOptions = {},
  ) {
    const model = { ...whole, variables: withoutComplements(whole.variables) };
    this.model = model;
    this.size = model.variables.length;
    this.indexOf = new Names(model.variables.map(({ name }) => name));
    this.derived = new Names(model.derived?.map(({ name }) => name) ?? []);
    this.twoValued = model.variables.every(({ lower, upper, spin }) => spin || (lower >= 0 && upper <= 1));
  }

  /** The variables in the order of their names, in which x2 comes before x10. */
  get natural(): readonly number[] {
    this.sorted ??= naturalOrder(this.indexOf.list);
    return this.sorted;
  }

  /** A sample's values as a point of the whole model. */
  pointOf(values: Float64Array): Float64Array {
    const { variables } = this.whole;
    return variables.length === this.size ? values : Float64Array.from(withComplements(variables, values));
  }

  knows(name: string): boolean {
    return this.indexOf.has(name) || this.derived.has(name);
  }

  /** A vector without the values of derived variables, if it is long enough to have them. */
  withoutDerived(words: readonly string[]): readonly string[] {
    const { length } = this.derived.list;
    if (length === 0 || words.length !== this.size + length) return words;
    if (!this.isGiven) {
      const names = userVariables(this.model);
      const order = this.options.order === "natural" ? naturalOrder(names) : [...names.keys()];
      this.isGiven = order.map((i) => !this.derived.has(names[i]));
    }
    return words.filter((_, place) => this.isGiven?.[place]);
  }

  /** The variable that gets the value at this place of a vector. */
  at(place: number): number {
    return this.options.order === "natural" ? this.natural[place] : place;
  }

  /** The notice for values without names, if the user has not chosen an order and the choice matters. */
  get orderNotice(): string | undefined {
    this.notice ??= [this.compareOrders()];
    return this.notice[0];
  }

  private compareOrders(): string | undefined {
    if (this.options.order) return undefined;
    const all = userVariables(this.model);
    const sorted = naturalOrder(all);
    const first = sorted.findIndex((i, place) => i !== place);
    if (first < 0) return undefined;
    const start = Math.max(0, first - 2);
    const listed = (order: readonly number[]): string => {
      const names = order.slice(start, start + 6).map((i) => all[i].slice(0, 30));
      return [...(start > 0 ? ["..."] : []), ...names, ...(start + 6 < all.length ? ["..."] : [])].join(", ");
    };
    const [own, natural] = [listed([...all.keys()]), listed(sorted)];
    return `values without names are taken in the model's order (${own}), which is not the natural order of the names (${natural}); --order natural or --order model chooses`;
  }
}

function looseKey(name: string): string {
  return composed(
    name.startsWith("(") ? name.replace(/np\.\w+\(([^()]*)\)/g, "$1").replace(/[\s'"]|,(?=\)$)/g, "") : name,
  );
}

function naturalOrder(names: readonly string[]): number[] {
  const keys = names.map(sortKey);
  return [...keys.keys()].sort((a, b) => (keys[a] < keys[b] ? -1 : keys[a] > keys[b] ? 1 : 0));
}

/** Each number is put behind its length, so that comparing strings compares the numbers. */
function sortKey(name: string): string {
  return composed(name)
    .toLowerCase()
    .replace(/\d+/g, (digits) => {
      const number = digits.replace(/^0+/, "");
      return `0${String.fromCharCode(number.length)}${number}`;
    });
}
