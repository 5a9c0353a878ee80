import {
  chainKernels,
  convolve,
  type Delay,
  delayKernel,
  gammaDelay,
  occupancyKernel,
  withTrailingMean,
} from "@epistrata/outputs";
import type { ModelOutputs } from "./declaration.js";
import { AS_SET, numbersAt, type Read } from "./numbers.js";
import type { Parameters } from "./parameters.js";
import type { PreparedCountry } from "./prepare/country.js";

/** What closures are judged by. */
export type Outcome = "infections" | "deaths" | "peakHospital";

/** The outputs from which burden follows. */
export const BURDENED = ["incidence", "fatal", "severe"] as const;

/** The three outcomes, in the order in which they are shown. */
export const OUTCOMES = ["infections", "deaths", "peakHospital"] as const satisfies Outcome[];

/** What an epidemic did, day by day and in all. */
export interface Burden {
  readonly incidence: Float64Array;
  readonly deaths: Float64Array;
  /** Hospital pressure. It is a number of beds only if occupancy was fitted. */
  readonly occupancy: Float64Array;
  readonly totals: Readonly<Record<Outcome, number>>;
}

type Burdened = Pick<ModelOutputs, (typeof BURDENED)[number]>;

/** Turns onsets into deaths and hospital beds, after their delays. */
export interface Delays {
  burden(outputs: Burdened, parameters: Parameters): Burden;
  /** The same totals, for less work. */
  totals(outputs: Burdened, parameters: Parameters): Burden["totals"];
  /** Daily deaths from some of the fatal onsets. */
  deaths(fatal: Float64Array, parameters: Parameters): Float64Array;
  /** Daily admissions. */
  admissions(severe: Float64Array, parameters: Parameters): Float64Array;
  /** The deaths within the run from some of its fatal onsets. */
  totalDeaths(fatal: Float64Array, parameters: Parameters): number;
  /** The share of daily deaths that is reported, smoothed as the reports are. */
  reported(deaths: Float64Array, parameters: Parameters): Float64Array;
}

/** The delays as daily weights. */
interface Kernels {
  readonly toDeath: Float64Array;
  readonly toAdmission: Float64Array;
  readonly toBed: Float64Array;
  /** Of those with a fatal onset on each day, the share who die before the run ends. */
  readonly diesInTime: Float64Array;
}

/** The delays of a country, and what its records make of the result. */
export function createDelays(prepared: PreparedCountry): Delays {
  const { settings, lastDay } = prepared;
  const kernelsAt = kernelCache(prepared);
  const window = withTrailingMean([1], settings.deaths.smoothing);
  const scaled = (series: Float64Array, factor: number): Float64Array => {
    if (factor !== 1) for (let day = 0; day < series.length; day++) series[day] *= factor;
    return series;
  };
  const dailyDeaths: Delays["deaths"] = (fatal, parameters) =>
    scaled(convolve(fatal, kernelsAt(parameters).toDeath), parameters.ifrMultiplier);
  const inHospital =
    (name: string, kernel: "toAdmission" | "toBed"): Delays["admissions"] =>
    (severe, parameters) =>
      scaled(
        convolve(severe, kernelsAt(parameters)[kernel]),
        Number(parameters[`records.${name}.scale`] ?? 1),
      );
  const inBeds = inHospital("occupancy", "toBed");
  const totalDeaths: Delays["totalDeaths"] = (fatal, parameters) => {
    const { diesInTime } = kernelsAt(parameters);
    let deaths = 0;
    for (let day = 0; day <= lastDay; day++) deaths += fatal[day] * diesInTime[day];
    return parameters.ifrMultiplier * deaths;
  };
  const totalsOf = (
    { incidence, fatal }: Burdened,
    parameters: Parameters,
    occupancy: Float64Array,
  ): Burden["totals"] => ({
    infections: total(incidence),
    deaths: totalDeaths(fatal, parameters),
    peakHospital: peak(occupancy),
  });

  return {
    deaths: dailyDeaths,
    admissions: inHospital("admissions", "toAdmission"),
    burden(outputs, parameters) {
      const occupancy = inBeds(outputs.severe, parameters);
      return {
        incidence: outputs.incidence.slice(),
        deaths: dailyDeaths(outputs.fatal, parameters),
        occupancy,
        totals: totalsOf(outputs, parameters, occupancy),
      };
    },
    totals: (outputs, parameters) =>
      totalsOf(outputs, parameters, inBeds(outputs.severe, parameters)),
    totalDeaths,
    reported: (deaths, parameters) =>
      scaled(
        convolve(deaths, window),
        numbersAt(settings, parameters)("deaths.reported", settings.deaths.reported ?? 1),
      ),
  };
}

/** The sum of a series. It sees tens of millions of values, so it is a plain loop. */
export function total(series: Float64Array): number {
  let result = 0;
  for (let day = 0; day < series.length; day++) result += series[day];
  return result;
}

function peak(series: Float64Array): number {
  let highest = 0;
  for (let day = 0; day < series.length; day++) if (series[day] > highest) highest = series[day];
  return highest;
}

/** Kernels are made once, or once for each draw if a delay is fitted. */
function kernelCache({ settings, lastDay }: PreparedCountry): (parameters: Parameters) => Kernels {
  const cut = { maxDays: lastDay + 1 };
  const delay = (name: keyof typeof settings.delays, read: Read): Delay =>
    gammaDelay({
      shape: read(`delays.${name}.shape`, settings.delays[name].shape),
      mean: read(`delays.${name}.mean`, settings.delays[name].mean),
    });
  const make = (read: Read): Kernels => {
    const toDeath = delayKernel(delay("death", read), cut);
    const toAdmission = delayKernel(delay("admission", read), cut);
    const toBed = chainKernels(toAdmission, occupancyKernel(delay("stay", read), cut));
    const diesInTime = convolve(new Float64Array(lastDay + 1).fill(1), toDeath).reverse();
    return { toDeath, toAdmission, toBed, diesInTime };
  };
  if (!Object.keys(settings.uncertain ?? {}).some((path) => path.startsWith("delays."))) {
    const kernels = make(AS_SET);
    return () => kernels;
  }
  let last: { parameters: Parameters; kernels: Kernels } | undefined;
  return (parameters) => {
    if (last?.parameters !== parameters)
      last = { parameters, kernels: make(numbersAt(settings, parameters)) };
    return last.kernels;
  };
}
