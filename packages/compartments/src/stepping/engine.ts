import type { Course } from "./course.js";
import type { Method } from "./method.js";

/** A back end. Its arrays hold one lane's values each, and one more run's for `Solver.run`. */
export interface Engine {
  readonly inputs: readonly Float64Array[];
  readonly outputs: readonly Float64Array[];
  /** Whether two runs cost less together than apart. */
  readonly isPaired: boolean;
  /**
   * Solves the run at an index of those arrays, or if `isPaired` the runs at two. With `keeps`, later
   * runs may take over the days that they share with the first.
   */
  solve(first: number, second: number, keeps: boolean): void;
  /** How many days that would be for two runs. Missing if no run is ever kept. */
  readonly sharedDays?: (first: number, second: number) => number;
}

/** Makes what chooses the steps of one of a method's lanes. */
export type CreateCourse = (method: Method) => Course;
