import { everInfected, quantileBands } from "@epistrata/outputs";
import { range, sum } from "d3-array";
import { BURDENED, createDelays, type Outcome, total } from "../../model/burden.js";
import type { ModelOutputs } from "../../model/declaration.js";
import type { Parameters } from "../../model/parameters.js";
import type { PreparedCountry } from "../../model/prepare/country.js";
import type { SchoolDay } from "../../model/prepare/school-days.js";
import { createSolver } from "../../model/solver.js";
import type { Band, ScenarioSeries } from "../types.js";

/** One scenario to run under each of some posterior draws. */
export interface ProjectionTask {
  readonly scenario: string;
  /** Default: the calendar of that name. */
  readonly days?: readonly SchoolDay[];
  readonly draws: readonly Parameters[];
}

/** What one draw came to. Groups are age bands by strains, the strain varying fastest. */
export interface DrawTotals extends Record<Outcome, number> {
  readonly infectionsByGroup: readonly number[];
  readonly deathsByGroup: readonly number[];
}

/** A scenario over the posterior. */
export interface Projection {
  readonly series: Omit<ScenarioSeries, "contacts">;
  /** In the order of the draws, so that scenarios can be paired. */
  readonly totals: readonly DrawTotals[];
  /** The posterior mean of the fraction vaccinated. */
  readonly vaccinated: readonly number[];
  /** Deaths and prevalence as the data measure them; for the historical scenario only. */
  readonly observed: { readonly deaths: Band; readonly prevalence: Band | null } | null;
}

/** The outputs that a projection reads. */
export const PROJECTED = [
  ...BURDENED,
  "vaccinated",
  "susceptibleByAge",
  "incidenceByAgeAndStrain",
  "fatalByAgeAndStrain",
] as const;

/** Is shown each draw's outputs, in order. They are reused afterwards. */
export type Visitor = (
  outputs: Pick<ModelOutputs, (typeof PROJECTED)[number]>,
  parameters: Parameters,
) => void;

/** Runs a scenario under every draw, and keeps bands, means and totals. */
export function project(
  prepared: PreparedCountry,
  { scenario, days, draws }: ProjectionTask,
  visit?: Visitor,
): Projection {
  const { demography, strains, survey } = prepared;
  const delays = createDelays(prepared);
  const population = sum(demography.people);
  const surveyed = (scenario === "historical" && survey?.bands) || null;
  const emptySeries = (): number[] => new Array<number>(prepared.lastDay + 1).fill(0);
  const incidenceByAge = demography.people.map(emptySeries);
  const incidenceByStrain = strains.map(emptySeries);
  const vaccinated = emptySeries();

  const runs = createSolver(prepared, PROJECTED)(
    draws.map((parameters) => ({ parameters, scenario, days })),
    (outputs, { parameters }) => {
      visit?.(outputs, parameters);
      outputs.incidenceByAgeAndStrain.forEach((series, group) => {
        addTo(incidenceByAge[Math.floor(group / strains.length)], series, 1 / draws.length);
        addTo(incidenceByStrain[group % strains.length], series, 1 / draws.length);
      });
      addTo(vaccinated, outputs.vaccinated, 1 / (draws.length * population));
      const infected = (bands: readonly number[]): Float64Array =>
        everInfected(
          bands.map((band) => outputs.susceptibleByAge[band]),
          sum(bands, (band) => demography.people[band]),
        );
      const burden = delays.burden(outputs, parameters);
      return {
        ...burden,
        reported: scenario === "historical" ? delays.reported(burden.deaths, parameters) : [],
        everInfected: infected(range(demography.people.length)),
        prevalence: surveyed ? infected(surveyed) : [],
        totals: {
          ...burden.totals,
          infectionsByGroup: outputs.incidenceByAgeAndStrain.map(total),
          deathsByGroup: outputs.fatalByAgeAndStrain.map((fatal) =>
            delays.totalDeaths(fatal, parameters),
          ),
        },
      };
    },
  );

  const band = (series: (run: (typeof runs)[number]) => ArrayLike<number>): Band =>
    quantileBands(runs.map(series));
  return {
    series: {
      incidence: band((run) => run.incidence),
      deaths: band((run) => run.deaths),
      occupancy: band((run) => run.occupancy),
      everInfected: band((run) => run.everInfected),
      incidenceByAge,
      incidenceByStrain,
    },
    totals: runs.map((run) => run.totals),
    vaccinated,
    observed:
      scenario === "historical"
        ? {
            deaths: band((run) => run.reported),
            prevalence: surveyed && band((run) => run.prevalence),
          }
        : null,
  };
}

// It sees tens of millions of values, so it is a plain loop.
function addTo(sums: number[], series: Float64Array, weight: number): void {
  for (let day = 0; day < sums.length; day++) sums[day] += weight * series[day];
}
