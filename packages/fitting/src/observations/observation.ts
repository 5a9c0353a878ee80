import {
  check,
  checkChoice,
  checkKeys,
  checkPositive,
  isRecord,
  type Path,
  showPath,
} from "../errors.js";
import type { Outline, Outputs } from "../outline.js";
import type { Scope, State } from "../parameters/variable.js";
import type { Constraint, CountErrors, Observation, ObservedRow } from "../spec/observations.js";
import { continuousErrors } from "./continuous.js";
import { countErrors } from "./counts.js";
import type { ErrorModel } from "./error-model.js";
import { MEASURE_KEYS, type Measurement, measurement } from "./measure.js";
import { readRows, type Rows } from "./rows.js";

const EVIDENCE_KEYS = ["distribution", "data", "every", "autocorrelation", "use", "weight"];
const COUNTS: Readonly<Record<CountErrors["distribution"], readonly string[]>> = {
  poisson: [],
  negativeBinomial: ["size"],
  binomial: ["trials"],
  betaBinomial: ["size", "trials"],
  multinomial: [],
};
const OPTIONS: Readonly<Record<Observation["distribution"], readonly string[]>> = {
  ...COUNTS,
  normal: ["sd", "lower", "upper"],
  logNormal: ["sd", "shift"],
  logitNormal: ["sd"],
  studentT: ["sd", "df", "on", "shift"],
};

/** Rows, with all that is needed to score and to simulate them. */
export interface Likelihood {
  readonly rows: readonly ObservedRow[];
  readonly measurement: Measurement;
  readonly errors: ErrorModel;
}

/** An observation ready to use. Its own rows are those that have a value. */
export interface BoundObservation extends Likelihood {
  readonly name: string;
  readonly spec: Observation;
  readonly use: "fit" | "check";
  readonly weight: number;
  /** With the gaps that can be predicted. It cannot be scored. */
  readonly withGaps: () => Likelihood;
  /** The rows whose periods end on a day, if there are any. */
  readonly onDay: (day: number) => Likelihood | undefined;
}

export interface BoundConstraint {
  readonly name: string;
  readonly outputs: readonly string[];
  readonly holds: (outputs: Outputs, state: State) => boolean;
  /** The room left to the nearer bound, which is negative past it. */
  readonly slack: (outputs: Outputs, state: State) => number;
}

function isOfCounts(spec: Observation): spec is Observation & CountErrors {
  return Object.hasOwn(COUNTS, spec.distribution);
}

export function observationRows(name: string, spec: Observation, outline: Outline): Rows {
  const path = ["observations", name];
  check(isRecord(spec), path, "Give an output, data and a distribution.");
  checkChoice<string>(spec.distribution, Object.keys(OPTIONS), [...path, "distribution"]);
  checkKeys(spec, [...EVIDENCE_KEYS, ...OPTIONS[spec.distribution], ...MEASURE_KEYS], path);
  const { rows, warnings } = readRows(spec, outline, path);
  check(
    rows.some(({ value }) => value !== null),
    [...path, "data"],
    "Every row is a gap.",
  );
  const fraction = isOfCounts(spec) && rows.find(({ value }) => !Number.isInteger(value ?? 0));
  if (!fraction) return { rows, warnings };
  const warning = `${showPath(path)}: ${fraction.value} on day ${fraction.day} is not a whole number. A ${spec.distribution} takes its precision from the size of the counts, so do not give it rates or shares.`;
  return { rows, warnings: [...warnings, warning] };
}

export function bindObservation(
  name: string,
  spec: Observation,
  all: readonly ObservedRow[],
  scope: Scope,
): BoundObservation {
  const path = ["observations", name];
  const trials = "trials" in spec ? spec.trials : undefined;
  const filled =
    trials === undefined ? all : all.map((row) => ({ ...row, trials: row.trials ?? trials }));
  const bind = (rows: readonly ObservedRow[]): Likelihood => ({
    rows,
    measurement: measurement(spec, rows, scope, path),
    errors: isOfCounts(spec)
      ? countErrors(spec, rows, scope, path)
      : continuousErrors(spec, rows, scope, path),
  });
  const canPredict = (row: ObservedRow): boolean => {
    if (!isOfCounts(spec)) return (spec.sd ?? row.sd) !== undefined;
    return ["poisson", "negativeBinomial"].includes(spec.distribution) || row.trials !== undefined;
  };
  const seen = filled.filter(({ value }) => value !== null);
  checkNotBeforeStart(spec, seen, scope, path);
  return {
    name,
    spec,
    use: checkChoice(spec.use ?? "fit", ["fit", "check"], [...path, "use"]),
    weight: checkPositive(spec.weight ?? 1, [...path, "weight"]),
    ...bind(seen),
    withGaps: () => bind(filled.filter((row) => row.value !== null || canPredict(row))),
    onDay(day) {
      const rows = seen.filter((row) => row.day === day);
      return rows.length > 0 ? bind(rows) : undefined;
    },
  };
}

// No parameter could explain such a count, and the sampler could only say that it found none.
function checkNotBeforeStart(
  spec: Observation,
  rows: readonly ObservedRow[],
  { outline }: Scope,
  path: Path,
): void {
  const isLifted = [spec.offset, spec.floor, spec.assay, spec.complement].some(Boolean);
  if (isLifted || !isOfCounts(spec) || !outline.output(spec.output, path).isDailyFlow) return;
  const row = rows.find(({ day, value }) => day === 0 && value !== 0);
  check(
    !row,
    [...path, "data", row?.index ?? 0],
    `${row?.value} are counted on day 0, when nobody has yet moved in the model. Start the model earlier.`,
  );
}

export function bindConstraint(name: string, spec: Constraint, scope: Scope): BoundConstraint {
  const path = ["constraints", name];
  checkKeys(spec, ["day", "lower", "upper", ...MEASURE_KEYS], path);
  const { day, lower = -Infinity, upper = Infinity, period = 1 } = spec;
  check(
    lower < upper && (lower > -Infinity || upper < Infinity),
    path,
    "Give a lower bound, an upper one, or both in order.",
  );
  check(
    Number.isInteger(day) && day >= 0 && day <= scope.days,
    [...path, "day"],
    `Give a whole day from 0 to ${scope.days}, not ${day}.`,
  );
  const { rows } = readRows({ ...spec, period, data: [{ day, value: null }] }, scope.outline, path);
  const { outputs, read } = measurement(spec, rows, scope, path);
  return {
    name,
    outputs,
    holds(solved, state) {
      const value = read(solved, state)[0];
      return value >= lower && value <= upper;
    },
    slack(solved, state) {
      const value = read(solved, state)[0];
      return Math.min(excess(value, lower), -excess(value, upper));
    },
  };
}

// In logs where it can be, since an epidemic's logs are closer to linear in its parameters.
function excess(value: number, bound: number): number {
  return bound > 0 && bound < Infinity ? Math.log(Math.max(0, value) / bound) : value - bound;
}
