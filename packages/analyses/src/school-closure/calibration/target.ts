import type { DerivedQuantities, Target } from "@epistrata/inference";
import { BURDENED, createDelays, OUTCOMES } from "../model/burden.js";
import {
  createLikelihood,
  OBSERVED,
  type Prediction,
  walkLogDensity,
} from "../model/likelihood.js";
import { createSolver, type Solve } from "../model/solver.js";
import { prepareStudy, type Study, type StudyRequest } from "../study/study.js";
import { type Unknowns, unknownsOf } from "./unknowns.js";

/** The posterior of one country's parameters, for any sampler. */
export function schoolClosureTarget(request: StudyRequest): Target {
  return targetOf(prepareStudy(request));
}

/** The same, for a study that is already prepared. */
export function targetOf(study: Study): Target {
  const unknowns = unknownsOf(study);
  const likelihood = createLikelihood(study);
  const solve = createSolver(study, OBSERVED);

  const predict = <Result>(
    points: readonly Float64Array[],
    read: (prediction: Prediction, dispersion: number) => Result,
  ): Result[] =>
    solve(
      points.map((point) => ({ parameters: unknowns.parametersAt(point), scenario: "historical" })),
      (outputs, { parameters }) =>
        read(likelihood.predict(outputs, parameters), parameters.dispersion),
    );
  const logLikelihood = (prediction: Prediction, dispersion: number): number =>
    prediction.tooEarly
      ? -Infinity
      : likelihood.deaths(prediction, dispersion) + likelihood.survey(prediction);

  return {
    parameters: unknowns.list,
    logPrior: (point) => walkLogDensity(unknowns.parametersAt(point)),
    logLikelihoods: (points) => predict(points, logLikelihood),
    fits: (points) =>
      predict(points, (prediction, dispersion) => ({
        logLikelihood: logLikelihood(prediction, dispersion),
        residuals: likelihood.residuals(prediction, dispersion),
      })),
    adjustStart: (point) => point.slice().fill(0, unknowns.walkFrom),
    derived: relativeEffects(study, unknowns),
  };
}

function relativeEffects(study: Study, unknowns: Unknowns): DerivedQuantities {
  const delays = createDelays(study);
  // Compiled when first needed, which is mostly while a worker would be idle.
  let solve: Solve<(typeof BURDENED)[number]> | undefined;
  return {
    names: OUTCOMES.map((outcome) => `averted.${outcome}`),
    cost: 2,
    compute(point) {
      const parameters = unknowns.parametersAt(point);
      solve ??= createSolver(study, BURDENED);
      const [historical, open] = solve(
        ["historical", "open"].map((scenario) => ({ parameters, scenario })),
        (outputs) => delays.burden(outputs, parameters).totals,
      );
      return OUTCOMES.map((outcome) => 1 - historical[outcome] / open[outcome]);
    },
  };
}
