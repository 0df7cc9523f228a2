/** Checks the keys of `tuning` against the bounds' own tables. */
import { TUNING as BUNDLE } from "../../bounds/bundle/tuning.js";
import { TUNING as LOW_RANK } from "../../bounds/low-rank/tuning.js";
import { TUNING as QUASI_NEWTON } from "../../bounds/quasi-newton/tuning.js";
import type { TuningKey } from "../../core/parameters.js";
import { type BoundChoice, type BoundName, semidefiniteBound } from "../engines/common/options.js";
import { InputError, quote } from "../model/errors.js";
import { real, whole } from "./option-kinds.js";

export const TUNING_KEYS: Readonly<Record<BoundName, Readonly<Record<string, TuningKey>>>> = {
  "low-rank": LOW_RANK,
  bundle: BUNDLE,
  "quasi-newton": QUASI_NEWTON,
};

export function checkTuning(tuning: Readonly<Record<string, number>>, choice: BoundChoice): void {
  if (choice === "linear" && Object.keys(tuning).length > 0)
    throw new InputError("the linear bound has no tuning keys");
  const bound = semidefiniteBound(choice);
  for (const [name, value] of Object.entries(tuning)) {
    if (!Object.hasOwn(TUNING_KEYS[bound], name)) {
      const owner = Object.entries(TUNING_KEYS).find(([, keys]) => Object.hasOwn(keys, name))?.[0];
      const known = Object.keys(TUNING_KEYS[bound]).join(", ");
      const hint = owner ? `it belongs to the ${owner} bound` : `it has ${known}`;
      throw new InputError(`the ${bound} bound has no tuning key ${quote(name)}; ${hint}`);
    }
    const key = TUNING_KEYS[bound][name];
    const { accepts, expects } = (key.whole ? whole : real)("", key.least, key.most);
    if (!accepts(value)) throw new InputError(`the tuning key ${name} must be ${expects}, not ${value}`);
  }
}
