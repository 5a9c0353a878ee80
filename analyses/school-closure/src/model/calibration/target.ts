import type { DerivedQuantities, Target } from "@epistrata/inference";
import { BURDENED, createDelays, OUTCOMES } from "../burden.js";
import { type ModelRequest, prepareCountry, type PreparedCountry } from "../prepare/country.js";
import { timetable } from "../timetable.js";
import { countryModel } from "./country-model.js";
import { unknownsOf } from "./unknowns.js";

/** The posterior of one country's parameters, for any sampler. */
export function schoolClosureTarget(request: ModelRequest): Target {
  return targetOf(prepareCountry(request));
}

/** The same, for a country that is already prepared. */
export function targetOf(prepared: PreparedCountry): Target {
  const { target } = countryModel(prepared);
  return {
    ...target,
    adjustStart: withMiddlingSpreads(target),
    derived: relativeEffects(prepared),
  };
}

// A search that starts with a tiny walk sd or a huge dispersion crawls, and finds no other modes for it.
function withMiddlingSpreads({ parameters, adjustStart }: Target): Target["adjustStart"] {
  const middles = parameters.map(({ spread, scale, prior }) =>
    spread && scale === "log" && prior.distribution === "uniform" && prior.lower > 0
      ? Math.sqrt(prior.lower * prior.upper)
      : undefined,
  );
  return (point, random) =>
    Array.from(adjustStart?.(point, random) ?? point, (value, i) => middles[i] ?? value);
}

function relativeEffects(prepared: PreparedCountry): DerivedQuantities {
  const unknowns = unknownsOf(prepared);
  const delays = createDelays(prepared);
  const simulate = countryModel(prepared).simulator(BURDENED);
  const keptOpen = timetable(prepared, prepared.behaviour.schools.open).series;
  return {
    names: OUTCOMES.map((outcome) => `averted.${outcome}`),
    cost: 2,
    compute(point) {
      const parameters = unknowns.parametersAt(point);
      const [historical, open] = simulate(
        [{ values: parameters }, { values: parameters, changes: keptOpen }],
        (outputs) => delays.totals(outputs, parameters),
      );
      return OUTCOMES.map((outcome) => 1 - historical[outcome] / open[outcome]);
    },
  };
}
