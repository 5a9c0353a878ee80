// The historical epidemic under single draws, as the checks read it.
import { range } from "d3-array";
import { BURDENED, createDelays } from "../../model/burden.js";
import type { ModelOutputs } from "../../model/declaration.js";
import type { Parameters } from "../../model/parameters.js";
import type { PreparedCountry } from "../../model/prepare/country.js";
import { createSolver } from "../../model/solver.js";
import type { Course } from "./comparison.js";

/** What the checks read of the model. */
export const CHECKED_OUTPUTS = [...BURDENED, "susceptibleByAge", "fatalByAgeAndStrain"] as const;

/** Enough for a 95% interval that is set against larger errors. */
const MOST_DRAWS = 200;

type Outputs = Pick<ModelOutputs, (typeof CHECKED_OUTPUTS)[number]>;

/** The draws that are checked, spread over all the chains. */
export function checkedDraws(draws: readonly Parameters[]): Parameters[] {
  const count = Math.min(MOST_DRAWS, draws.length);
  return range(count).map((i) => draws[Math.floor((i * draws.length) / count)]);
}

/** Solves the model for the course under each draw. */
export function coursesOf(
  prepared: PreparedCountry,
  draws: readonly Parameters[],
  options?: { byAge: boolean },
): Course[] {
  const read = courseReader(prepared, options);
  const runs = draws.map((parameters) => ({ parameters, scenario: "historical" }));
  const solve = createSolver(prepared, CHECKED_OUTPUTS);
  return solve(runs, (outputs, { parameters }) => read(outputs, parameters));
}

/** Deaths by age are costly, so by default they are worked out only if there are data on them. */
export function courseReader(
  prepared: PreparedCountry,
  { byAge } = { byAge: hasDeathsByAge(prepared) },
): (outputs: Outputs, parameters: Parameters) => Course {
  const { strains, demography } = prepared;
  const delays = createDelays(prepared);
  return (outputs, parameters) => {
    const { incidence, deaths, occupancy } = delays.burden(outputs, parameters);
    const deathsAt = (band: number): Float64Array => {
      const fatal = new Float64Array(incidence.length);
      for (const strain of strains.keys()) {
        const series = outputs.fatalByAgeAndStrain[band * strains.length + strain];
        for (let day = 0; day < fatal.length; day++) fatal[day] += series[day];
      }
      return delays.deaths(fatal, parameters);
    };
    return {
      incidence,
      deaths,
      reportedDeaths: delays.reported(deaths, parameters),
      admissions: delays.admissions(outputs.severe, parameters),
      occupancy,
      deathsByAge: byAge ? range(demography.people.length).map(deathsAt) : [],
      susceptibleByAge: outputs.susceptibleByAge.map((series) => series.slice()),
    };
  };
}

function hasDeathsByAge({ fitted, heldOut }: PreparedCountry): boolean {
  return [fitted, heldOut].some(({ deathsByAge }) => deathsByAge.periods.length > 0);
}
