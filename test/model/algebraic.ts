/**
 * Random algebraic models as plain numbers, their optimum by brute force, and their text in each language. Nothing
 * here uses the solver's own model, so that the reformulation and the checker that trusts it are held against another.
 */
import { Random } from "../../core/random.js";

export type Terms = [coefficient: number, ...factors: string[]][];
export type Point = Record<string, number>;
export interface Row {
  terms: Terms;
  relation: "<=" | ">=" | "=";
  side: number;
  when?: [string, 0 | 1];
}
export interface Spec {
  sense: "min" | "max";
  /** `open` ends are left out of the text, and implied by a row. */
  integers: { name: string; lower: number; upper: number; spin?: boolean; open?: boolean }[];
  /** Each has rows of its own, in which it has the coefficient `by`. */
  reals: { name: string; lower: number; upper: number; cost: number; rows: (Row & { by: number })[] }[];
  objective: Terms;
  rows: Row[];
  gates: { kind: "AND" | "OR"; result: string; operands: string[] }[];
  sets: { type: 1 | 2; members: string[] }[];
}

/** Files have no spins, and code has no continuous variables and no sets of type 2. */
export function randomSpec(seed: number, inFile: boolean): Spec {
  const random = new Random(seed);
  const one = <Item>(items: readonly Item[]) => items[random.below(items.length)];
  const some = <Item>(least: number, most: number, make: (k: number) => Item) =>
    Array.from({ length: random.between(least, most) }, (_, k) => make(k));
  const bits = some(2, 4, (k) => `b${k}`);
  const integers: Spec["integers"] = [
    ...bits.map((name) => ({ name, lower: 0, upper: 1 })),
    ...some(0, 2, (k) => {
      const lower = random.between(-2, 1);
      return { name: `n${k}`, lower, upper: lower + random.between(0, 3), open: random.below(2) === 0 };
    }),
    ...some(0, inFile ? 0 : 2, (k) => ({ name: `s${k}`, lower: -1, upper: 1, spin: true })),
  ];
  const names = integers.map(({ name }) => name);
  const nonzero = () => one([-4, -3, -2, -1, 1, 2, 3, 5]);
  const terms = (most: number, degree: number): Terms =>
    some(1, most, () => [nonzero(), ...some(1, one([1, 1, degree]), () => one(names))]);
  const witness = one([...pointsOf(integers)]);
  const row = (degree: number): Row => {
    const [body, relation] = [terms(3, degree), one(["<=", ">=", "<=", ">=", "="] as const)];
    const room = relation === "=" ? one([0, 0, 0, 1]) : one([0, 1, 3]) * (relation === "<=" ? 1 : -1);
    return { terms: body, relation, side: sumAt(body, witness) + room };
  };
  const bounding = integers.flatMap(({ name, lower, upper, open }): Row[] =>
    open
      ? [
          {
            terms: [
              [3, name],
              [one([1, 2]), one(bits)],
            ],
            relation: "<=",
            side: 3 * upper + 2,
          },
          {
            terms: [
              [-2, name],
              [-1, one(bits)],
            ],
            relation: "<=",
            side: -2 * lower,
          },
        ]
      : [],
  );
  const reals = some(0, inFile ? 2 : 0, (k) => {
    const cost = one([0, 0, 1, -1, 3]);
    const [lower, upper] = cost === 0 || random.below(2) ? [one([0, -2, -1.5]), one([2, 6.5])] : [-Infinity, Infinity];
    const rows = some(1, 3, () => ({ ...row(3), by: one([1, -1, 2, -2]) }));
    if (lower === -Infinity) rows[0].relation = "=";
    return { name: `z${k}`, lower, upper, cost, rows };
  });
  return {
    sense: one(["min", "max"] as const),
    integers,
    reals,
    objective: terms(6, 4),
    rows: [
      ...bounding,
      ...some(0, 1, () => row(3)),
      ...some(0, 2, (): Row => ({ ...row(2), side: random.between(-3, 3), when: [one(bits), one([0, 1] as const)] })),
    ],
    gates: some(0, 1, () => ({
      kind: one(["AND", "OR"] as const),
      result: one(bits),
      operands: some(1, 3, () => one(bits)),
    })),
    sets: some(0, 1, () => ({
      type: inFile ? one([1, 2] as const) : 1,
      members: [...new Set(some(2, 4, () => one(names)))],
    })),
  };
}

export function* pointsOf([first, ...others]: Spec["integers"]): Generator<Point> {
  if (!first) return yield {};
  for (const point of pointsOf(others)) {
    for (let value = first.lower; value <= first.upper; value += first.spin ? 2 : 1)
      yield { [first.name]: value, ...point };
  }
}

function sumAt(terms: Terms, point: Point): number {
  return terms.reduce((sum, [c, ...factors]) => sum + factors.reduce((product, name) => product * point[name], c), 0);
}

function meets({ terms, relation, side, when }: Row, point: Point, extra = 0): boolean {
  const excess = sumAt(terms, point) + extra - side;
  if (when && point[when[0]] !== when[1]) return true;
  return relation === "=" ? excess === 0 : relation === "<=" ? excess <= 0 : excess >= 0;
}

/** Undefined at an infeasible point. A continuous variable that is left out takes the best of its candidates. */
export function objectiveAt(spec: Spec, point: Point): number | undefined {
  const gateHolds = ({ kind, result, operands }: Spec["gates"][number]) =>
    point[result] === Math[kind === "AND" ? "min" : "max"](...operands.map((name) => point[name]));
  const setHolds = ({ type, members }: Spec["sets"][number]) => {
    const used = members.flatMap((name, k) => (point[name] === 0 ? [] : k));
    return used.length === 0 || used[used.length - 1] - used[0] < type;
  };
  if (!spec.rows.every((row) => meets(row, point)) || !spec.gates.every(gateHolds) || !spec.sets.every(setHolds))
    return;
  let value = sumAt(spec.objective, point);
  for (const { name, lower, upper, cost, rows } of spec.reals) {
    const tight = rows.map(({ terms, side, by }) => (side - sumAt(terms, point)) / by);
    const allowed = (name in point ? [point[name]] : [lower, upper, ...tight]).filter(
      (z) => Number.isFinite(z) && lower <= z && z <= upper && rows.every((row) => meets(row, point, row.by * z)),
    );
    if (allowed.length === 0) return;
    value += Math[spec.sense](...allowed.map((z) => cost * z));
  }
  return value + 0;
}

/** The rows of an open integer keep it within its nominal range, so one more value at each end is plenty. */
export function candidatesOf({ integers }: Spec): Point[] {
  return [...pointsOf(integers.map((n) => (n.open ? { ...n, lower: n.lower - 1, upper: n.upper + 1 } : n)))];
}

export function optimumOf(spec: Spec): number | null {
  const values = candidatesOf(spec).flatMap((point) => objectiveAt(spec, point) ?? []);
  return values.length > 0 ? Math[spec.sense](...values) : null;
}

export function textOf(terms: Terms): string {
  return terms.map(([c, ...factors]) => `${c < 0 ? "-" : "+"} ${Math.abs(c)} ${factors.join(" * ")}`).join(" ");
}

function flattened({ objective, rows, reals }: Spec): { goal: Terms; rows: Row[] } {
  return {
    goal: [...objective, ...reals.map(({ name, cost }): Terms[number] => [cost, name])],
    rows: [
      ...rows,
      ...reals.flatMap(({ name, rows }) => rows.map((row): Row => ({ ...row, terms: [...row.terms, [row.by, name]] }))),
    ],
  };
}

export function asLp(spec: Spec): string {
  const { goal, rows } = flattened(spec);
  const end = (value: number) => String(value).replace("Infinity", "inf");
  return [
    `${spec.sense}\n obj: ${textOf(goal)}\nSubject To`,
    ...rows.map(
      ({ terms, relation, side, when }, r) =>
        ` r${r}: ${when ? `${when.join(" = ")} ->` : ""} ${textOf(terms)} ${relation} ${side}`,
    ),
    "Bounds",
    ...spec.integers.map(({ name, lower, upper, open }) =>
      open ? ` ${name} free` : ` ${lower} <= ${name} <= ${upper}`,
    ),
    ...spec.reals.map(({ name, lower, upper }) => ` ${end(lower)} <= ${name} <= ${end(upper)}`),
    `Generals\n ${spec.integers.map(({ name }) => name).join(" ")}\nSOS`,
    ...spec.sets.map(
      ({ type, members }) =>
        ` set: S${type} :: ${members
          .map((name, k) => `${name}:${k}`)
          .reverse()
          .join(" ")}`,
    ),
    "General Constraints",
    ...spec.gates.map(({ kind, result, operands }) => ` ${result} = ${kind} ( ${operands.join(" , ")} )`),
    "End\n",
  ].join("\n");
}

/** The objective and the plain rows are Gurobi's trees, and the indicators have quadratic sections. */
export function asMps(spec: Spec): string {
  const { goal, rows } = flattened(spec);
  const letter = { "<=": "L", ">=": "G", "=": "E" };
  const tree = (terms: Terms) =>
    terms.reduce(
      (nodes, [c, ...factors]) => {
        const below = [`CONSTANT ${c}`, ...factors.map((name) => `VARIABLE ${name}`)];
        return nodes.concat(
          "  MULTIPLY -1 0",
          below.map((node) => `  ${node} ${nodes.length}`),
        );
      },
      ["  PLUS -1 -1"],
    );
  const indicators = rows.filter(({ when }) => when);
  const column = (name: string) => [
    `  ${name} obj 0`,
    ...indicators.flatMap(({ terms }, r) =>
      terms.flatMap(([c, x, y]) => (x === name && !y ? `  ${name} i${r} ${c}` : [])),
    ),
  ];
  return [
    `NAME random\nOBJSENSE ${spec.sense}\nROWS\n N obj`,
    ...indicators.map(({ relation }, r) => ` ${letter[relation]} i${r}`),
    "COLUMNS\n  m 'MARKER' 'INTORG'",
    ...spec.integers.flatMap(({ name }) => column(name)),
    "  m 'MARKER' 'INTEND'",
    ...spec.reals.flatMap(({ name }) => column(name)),
    "RHS",
    ...indicators.map(({ side }, r) => `  rhs i${r} ${side}`),
    "BOUNDS",
    ...[...spec.integers, ...spec.reals].map((x) =>
      "open" in x && x.open ? ` FR b ${x.name}` : ` LO b ${x.name} ${x.lower}\n UP b ${x.name} ${x.upper}`,
    ),
    "SOS",
    ...spec.sets.flatMap(({ type, members }) => [` S${type} set`, ...members.map((name, k) => `  ${name} ${k}`)]),
    ...indicators.flatMap(({ terms }, r) => [
      `QCMATRIX i${r}`,
      ...terms.flatMap(([c, x, y]) => (y ? [`  ${x} ${y} ${c / 2}`, `  ${y} ${x} ${c / 2}`] : [])),
    ]),
    "INDICATORS",
    ...indicators.map(({ when = [] }, r) => ` IF i${r} ${when.join(" ")}`),
    "GENCONS",
    ...spec.gates.flatMap(({ kind, result, operands }) => [
      ` ${kind} gate`,
      ...[result, ...operands].map((name) => `  ${name}`),
    ]),
    "NLOBJ",
    ...tree(goal),
    "NLCONS",
    ...rows.flatMap(({ terms, relation, side, when }, r) =>
      when ? [] : [` r${r} ${letter[relation]} ${side}`, ...tree(terms)],
    ),
    "ENDATA\n",
  ].join("\n");
}
