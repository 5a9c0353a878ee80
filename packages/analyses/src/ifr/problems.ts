import type { Target } from "@epistrata/inference";
import { ageTarget, type AgeProblem } from "./age-model/target.js";
import { regionalTarget, type RegionalProblem } from "./regional/target.js";

/** Either of the two models with its data, in a form that can be sent to a thread. */
export type Problem = AgeProblem | RegionalProblem;

/** The posterior of a problem. */
export function targetOf(problem: Problem): Target {
  return "regional" in problem ? regionalTarget(problem) : ageTarget(problem);
}
