import {
  createRandom,
  type DerivedQuantities,
  type Fit,
  type Parameter,
  type Target,
} from "@epistrata/inference";
import { sum } from "d3-array";
import type { Outputs } from "../outline.js";
import { isNumber, type State, type Variable } from "../parameters/variable.js";
import type { Variables } from "../parameters/variables.js";
import { ParticleFilter } from "../particles/filter.js";
import type { Derivation } from "./derived.js";
import type { Link } from "./link.js";
import { sharingDays } from "./nudges.js";
import { Simulator } from "./simulator.js";

type FromPoint = (point: ArrayLike<number>, state: State) => void;

const NOTHING_DERIVED: Derivation = { names: [], outputs: [], read: () => [] };

/** The posterior as a sampler sees it. */
export function targetOf(link: Link): Target {
  const { variables } = link;
  const fromPoint = pointReader(variables, variables.all);
  return {
    parameters: variables.unknowns.map(({ sampled, variable }): Parameter => ({
      ...sampled,
      spread: sampled.spread ?? variables.setsOnlySpread(variable.name),
    })),
    ...likelihood(link, fromPoint),
    ...estimator(link, fromPoint),
    ...furtherPrior(variables),
    adjustStart: flatWalks(variables),
    derived: derivedQuantities(link, fromPoint),
  };
}

export function valuesReader({
  variables,
  spec,
}: Link): (point: ArrayLike<number>) => Record<string, number | number[]> {
  const given = Object.keys(spec.parameters)
    .map((name) => variables.given(name, []))
    .filter(({ compute }) => !compute);
  const fromPoint = pointReader(variables, given);
  const state = variables.newState();
  return (point) => {
    fromPoint(point, state);
    return Object.fromEntries(
      given.map((each) => [
        each.name,
        isNumber(each) ? state[each.index][0] : [...state[each.index]],
      ]),
    );
  };
}

/** Brings the `wanted` variables of a state, and what they need, to a sampler's point. */
function pointReader({ all, unknowns }: Variables, wanted: readonly Variable[]): FromPoint {
  const needed = new Set(wanted);
  for (const { needs } of needed) for (const need of needs) needed.add(need);
  const steps = all
    .filter((variable) => variable.varies && needed.has(variable))
    .map((variable) => ({
      variable,
      first: unknowns.findIndex((unknown) => unknown.variable === variable),
    }));
  return (point, state) => {
    for (const {
      variable: { index, free, compute },
      first,
    } of steps) {
      const into = state[index];
      for (let i = 0; i < free.length; i++) {
        const { cell, fromScore } = free[i];
        into[cell] = fromScore ? fromScore(state, point[first + i]) : point[first + i];
      }
      compute?.(state, into);
    }
  };
}

function likelihood(link: Link, prepare: FromPoint): Pick<Target, "logLikelihoods" | "fits"> {
  const { constraints, variables } = link;
  const fitted = link.observations.filter(({ use }) => use === "fit");
  const read = [...fitted.map(({ measurement }) => measurement), ...constraints];
  const simulator = new Simulator(variables, link.spec.solver, [
    ...new Set(read.flatMap(({ outputs }) => outputs)),
  ]);
  const rows = sum(fitted, (each) => each.rows.length);

  const score = (outputs: Outputs, state: State, all?: Float64Array): number => {
    let [total, first] = [0, 0];
    for (const {
      measurement,
      errors,
      weight,
      rows: { length },
    } of fitted) {
      const residuals = all?.subarray(first, (first += length));
      total += weight * errors.score(measurement.read(outputs, state), state, { residuals });
      if (residuals && weight !== 1)
        for (let i = 0; i < length; i++) residuals[i] *= Math.sqrt(weight);
    }
    return total < Infinity && constraints.every(({ holds }) => holds(outputs, state))
      ? total
      : -Infinity;
  };
  const fitAll = (items: readonly Float64Array[], keepsFirst?: boolean): Fit[] =>
    simulator.run<Float64Array, Fit>({
      items,
      prepare,
      read(outputs, state) {
        const residuals = new Float64Array(rows);
        const fit = { logLikelihood: score(outputs, state, residuals), residuals };
        if (constraints.length === 0) return fit;
        return { ...fit, slack: constraints.map(({ slack }) => slack(outputs, state)) };
      },
      failed: ({ message }) => ({ logLikelihood: -Infinity, residuals: [], failure: message }),
      keepsFirst,
    });
  return {
    // A failure is thrown here: the sampler refuses that point, and counts it.
    logLikelihoods: (items) =>
      simulator.run({
        items,
        prepare,
        read: (outputs, state) => score(outputs, state),
      }),
    fits: sharingDays(fitAll, (pair) => simulator.sharedPart(pair, prepare)),
  };
}

/** For a stochastic model, the filter's likelihood. It is compiled when first needed. */
function estimator(link: Link, prepare: FromPoint): Pick<Target, "estimate"> {
  const { particles, variables } = link;
  if (!particles) return {};
  const fitted = link.observations.filter(({ use }) => use === "fit");
  const outputs = fitted.flatMap(({ measurement }) => measurement.outputs);
  const state = variables.newState();
  let filter: ParticleFilter | undefined;
  return {
    estimate(point, seed) {
      filter ??= new ParticleFilter(variables, fitted, outputs, particles);
      prepare(point, state);
      return filter.estimate(state, createRandom(seed, "filter"));
    },
  };
}

/** What hierarchies and walks add to the priors that stand alone. It solves nothing. */
function furtherPrior(variables: Variables): Pick<Target, "logPrior" | "standardScores"> {
  const terms = variables.unknowns.flatMap(({ correction, variable, cell }) =>
    correction ? [{ correction, variable, cell }] : [],
  );
  if (terms.length === 0) return {};
  const fromPoint = pointReader(
    variables,
    terms.map(({ variable }) => variable),
  );
  const state = variables.newState();
  return {
    logPrior(point) {
      fromPoint(point, state);
      let total = 0;
      for (const { correction, variable, cell } of terms)
        total += correction(state, state[variable.index][cell]);
      return total < Infinity ? total : -Infinity;
    },
    standardScores(point) {
      fromPoint(point, state);
      return variables.unknowns.map(
        ({ correction, standardScore, variable, cell }) =>
          correction && standardScore?.(state, state[variable.index][cell]),
      );
    },
  };
}

// A walk drawn at random is far from any data, and a search does better to bend a flat one.
function flatWalks({ all, unknowns }: Variables): Target["adjustStart"] {
  const walks = new Set(all.map(({ steps }) => steps));
  const flat = unknowns.map(({ variable, sampled: { scale } }) =>
    walks.has(variable) ? (scale === "logit" ? 0.5 : 0) : undefined,
  );
  if (flat.every((value) => value === undefined)) return undefined;
  return (point) => point.map((value, i) => flat[i] ?? value);
}

/** The values behind standard scores come first, since they too must converge. */
function derivedQuantities(link: Link, prepare: FromPoint): DerivedQuantities | undefined {
  const { variables, particles } = link;
  // What is taken from a stochastic model's outputs needs its paths, which are drawn afterwards.
  const derived = particles && link.derived.outputs.length > 0 ? NOTHING_DERIVED : link.derived;
  const scored = variables.unknowns.filter(({ fromScore }) => fromScore);
  const names = [...scored.map(({ name }) => name), ...derived.names];
  if (names.length === 0) return undefined;
  const read = (outputs: Outputs, state: State): number[] => [
    ...scored.map(({ variable, cell }) => state[variable.index][cell]),
    ...derived.read(outputs, state),
  ];
  const state = variables.newState();
  const simulator = new Simulator(variables, link.spec.solver, [...new Set(derived.outputs)]);
  return {
    names,
    compute(point) {
      if (derived.outputs.length > 0) {
        return simulator.run({
          items: [point],
          prepare,
          read,
          failed: () => names.map(() => NaN),
        })[0];
      }
      prepare(point, state);
      return read({}, state);
    },
  };
}
