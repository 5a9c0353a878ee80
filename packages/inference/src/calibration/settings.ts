import { check, checkCount, checkPositive } from "../checks.js";
import type { Outline } from "../target/posterior.js";
import type { Parameter } from "../target/target.js";
import type { SamplerOptions } from "./options.js";

/** Checked options with every default filled in. */
export interface Settings extends Required<
  Omit<SamplerOptions, "iterations" | "blocks" | "precise">
> {
  readonly iterations: number | null;
  /** By the parameters' indices. */
  readonly blocks: readonly (readonly number[])[];
}

/** The criteria of Vehtari and others (2021), which the option `precise` asks for. */
export const PRECISE = { maxRhat: 1.01, minBulkEss: 400, minTailEss: 400 } as const;

const LEAST_BUDGET = 1000;

export function settle(options: SamplerOptions, outline: Outline): Settings {
  const { parameters, hasGradient = false, isNoisy } = outline;
  const isDivided = options.blocks !== undefined || (options.powers?.length ?? 1) > 1;
  const plain = options.method === "haario";
  const unlimited = options.iterations !== undefined;
  const { maxRhat, minBulkEss, minTailEss } = options;
  const ownRule = unlimited || (maxRhat ?? minBulkEss ?? minTailEss) !== undefined;
  const settings: Settings = {
    seed: options.seed ?? 1,
    chains: options.chains ?? 8,
    method: options.method ?? (hasGradient && !isNoisy && !isDivided ? "nuts" : "pooled"),
    starts: options.starts ?? (plain ? 0 : 8),
    ...criteriaOf(options),
    preciseUntil: options.preciseUntil ?? (ownRule ? 0 : 50_000),
    maxEvaluations: options.maxEvaluations ?? (unlimited ? Number.MAX_SAFE_INTEGER : 1_000_000),
    iterations: options.iterations ?? null,
    warmUp: options.warmUp ?? (plain ? 0.5 : 0.25),
    draws: options.draws ?? 1000,
    fewestDraws: options.fewestDraws ?? false,
    powers: options.powers ?? [1],
    annealing: options.annealing ?? 0,
    blocks: blockIndices(options.blocks, parameters),
  };
  checkNumbers(settings);
  const { method } = settings;
  check(["pooled", "haario", "nuts"].includes(method), "method", method, "pooled, haario or nuts");
  if (method !== "pooled" && isDivided) {
    const name = plain ? "Haario's method" : "NUTS";
    throw new RangeError(`${name} takes no blocks or powers: use the pooled method.`);
  }
  if (method === "nuts" && (!hasGradient || isNoisy)) {
    throw new RangeError(
      "NUTS needs a target with a gradient and no estimate: use the pooled method.",
    );
  }
  return settings;
}

function criteriaOf(options: SamplerOptions): Pick<Settings, keyof typeof PRECISE> {
  const usual = options.precise ? PRECISE : { maxRhat: 1.05, minBulkEss: 200 };
  const { maxRhat = usual.maxRhat, minBulkEss = usual.minBulkEss } = options;
  const { minTailEss = minBulkEss } = options;
  if (options.precise) {
    const most = PRECISE.maxRhat;
    check(maxRhat <= most, "With precise, maxRhat", maxRhat, `at most ${most}`);
    for (const [name, ess] of Object.entries({ minBulkEss, minTailEss })) {
      const least = PRECISE.minBulkEss;
      check(ess >= least, `With precise, ${name}`, ess, `at least ${least}`);
    }
  }
  return { maxRhat, minBulkEss, minTailEss };
}

function checkNumbers(settings: Settings): void {
  const { seed, maxRhat, warmUp, powers, iterations, annealing } = settings;
  check(Number.isSafeInteger(seed), "seed", seed, "a whole number");
  checkCount("chains", settings.chains, 1);
  checkCount("starts", settings.starts, 0);
  check(maxRhat > 1 && maxRhat < Infinity, "maxRhat", maxRhat, "a finite number above 1");
  checkPositive("minBulkEss", settings.minBulkEss);
  checkPositive("minTailEss", settings.minTailEss);
  checkCount("preciseUntil", settings.preciseUntil, 0);
  checkCount("maxEvaluations", settings.maxEvaluations, LEAST_BUDGET);
  check(warmUp >= 0 && warmUp < 1, "warmUp", warmUp, "at least 0 and below 1");
  checkCount("draws", settings.draws, 1);
  checkCount("annealing", annealing, 0);
  if (iterations !== null) checkCount("iterations", iterations, annealing + 1);
  const falling = powers.every((power, i) => i === 0 || (power >= 0 && power < powers[i - 1]));
  check(
    powers[0] === 1 && falling,
    "powers",
    `[${powers.join(", ")}]`,
    "falling from 1 to no less than 0",
  );
}

function blockIndices(
  blocks: SamplerOptions["blocks"],
  parameters: readonly Parameter[],
): number[][] {
  const names = parameters.map(({ name }) => name);
  const groups = blocks ?? [names];
  for (const name of groups.flat()) {
    check(names.includes(name), "A name in blocks", name, `one of ${names.join(", ")}`);
  }
  const missing = names.filter((name) => !groups.some((group) => group.includes(name)));
  if (missing.length > 0) throw new RangeError(`No block holds ${missing.join(", ")}.`);
  if (groups.some((group) => group.length === 0)) throw new RangeError("A block is empty.");
  return groups.map((group) => [...new Set(group)].map((name) => names.indexOf(name)));
}
