import { checkChoice, checkKeys, checkPositive, checkWhole } from "../checks.js";
import type { System } from "../lower/system.js";
import { DormandPrince } from "../plain/dormand-prince.js";
import { RungeKutta } from "../plain/runge-kutta.js";
import { SimdEngine } from "../simd/engine.js";
import type { CompileOptions } from "./compile.js";
import { type Engine, serialEngine } from "./engine.js";
import { MAX_STEPS_PER_DAY } from "./step-control.js";

const FIXED = ["stepsPerDay", "stiffnessLimit", "growthLimit"] as const;
const ADAPTIVE = ["relativeTolerance", "absoluteTolerance"] as const;

/** Checks the options, and picks the method and back end. */
export function createEngine(system: System, options: CompileOptions): Engine {
  checkKeys(options, ["days", "outputs", "method", "backend", ...FIXED, ...ADAPTIVE]);
  const method = checkChoice("method", options.method ?? "rk4", ["rk4", "dormand-prince"]);
  return method === "rk4" ? fixedSteps(system, options) : adaptiveSteps(system, options);
}

function fixedSteps(system: System, options: CompileOptions): Engine {
  refuse(options, ADAPTIVE, "dormand-prince");
  const backend = checkChoice("backend", options.backend ?? "simd", ["simd", "plain"]);
  const control = {
    stepsPerDay: checkWhole("`stepsPerDay`", options.stepsPerDay ?? 1, 1, MAX_STEPS_PER_DAY),
    stiffnessLimit: checkPositive("`stiffnessLimit`", options.stiffnessLimit ?? 1.5),
    growthLimit: checkPositive("`growthLimit`", options.growthLimit ?? 0.5),
  };
  return backend === "simd" && system.days > 0
    ? new SimdEngine(system, control)
    : serialEngine(system, new RungeKutta(system, control));
}

function adaptiveSteps(system: System, options: CompileOptions): Engine {
  refuse(options, FIXED, "rk4");
  checkChoice("backend for Dormand-Prince", options.backend ?? "plain", ["plain"]);
  const tolerance = {
    relative: checkPositive("`relativeTolerance`", options.relativeTolerance ?? 1e-6),
    absolute: checkPositive("`absoluteTolerance`", options.absoluteTolerance ?? 1e-6),
  };
  return serialEngine(system, new DormandPrince(system, tolerance));
}

function refuse(
  options: CompileOptions,
  names: readonly (keyof CompileOptions)[],
  method: string,
): void {
  const given = names.find((name) => options[name] !== undefined);
  if (given) throw new Error(`\`${given}\` applies only with method "${method}".`);
}
