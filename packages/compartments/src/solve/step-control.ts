import type { Node } from "../lower/graph.js";
import { outflows, type System } from "../lower/system.js";

/** How RK4 chooses its steps. */
export interface StepControl {
  readonly stepsPerDay: number;
  readonly stiffnessLimit: number;
  readonly growthLimit: number;
}

export const MAX_STEPS_PER_DAY = 16_384;

/** A cell further below zero than this share of the population makes a day start again. */
export const NEGATIVE_TOLERANCE = 1e-12;

/** Fewer people than this become zero, which keeps slow subnormal numbers out. */
export const NEGLIGIBLE = 1e-200;

/**
 * The steps that a day needs, from its first instant and from each of the system's `spreaders` a
 * day before. The number need not be whole: 2.5 means two steps of 0.4 days and one of 0.2. Results
 * then change smoothly with the parameters, which optimisers and samplers rely on.
 */
export function stepsNeeded(
  system: System,
  control: StepControl,
  dayBefore: readonly Node[],
): Node {
  const { graph } = system;
  const largest = (nodes: readonly Node[]): Node =>
    graph.fold("larger", [...new Set(nodes)], graph.zero);
  const exitRates = outflows(system).map((flows) => graph.sum(flows.map((flow) => flow.rate)));
  // tanh(r / 2) for a growth rate r: near r / 2, but finite when a strain has just been seeded.
  const halfGrowth = system.spreaders.map((now, index) =>
    graph.apply(
      "share",
      graph.apply("subtract", now, dayBefore[index]),
      graph.apply("add", now, dayBefore[index]),
    ),
  );
  return largest([
    graph.constant(control.stepsPerDay),
    graph.multiply(largest(exitRates), graph.constant(1 / control.stiffnessLimit)),
    graph.multiply(largest(halfGrowth), graph.constant(2 / control.growthLimit)),
  ]);
}
