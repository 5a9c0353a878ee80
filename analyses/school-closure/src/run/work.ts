import type { Target } from "@epistrata/inference";
import type { Work } from "@epistrata/runs";
import { targetOf } from "../model/calibration/target.js";
import {
  type ModelRequest,
  prepareCountry,
  type PreparedCountry,
} from "../model/prepare/country.js";
import type { Course } from "../results/checks/comparison.js";
import { checkedDraws, courseReader } from "../results/checks/courses.js";
import { type Checked, runChecks } from "../results/checks/run-checks.js";
import { project, type Projection, type ProjectionTask } from "../results/posterior/project.js";

/** A scenario over the posterior. The historical one is also held against the data. */
export interface Projected {
  readonly projection: Projection;
  readonly checked?: Checked;
}

/** The threads that calibrate also project: new ones would take a second to warm up. */
export const countryWork: Work<ModelRequest & Pick<Target, "guesses">, ProjectionTask, Projected> =
  {
    module: new URL("./school-closure.worker.js", import.meta.url),
    setUp(request) {
      const prepared = prepareCountry(request);
      const target = { ...targetOf(prepared), guesses: request.guesses };
      return { target, perform: (task) => projectAndCheck(prepared, task) };
    },
  };

// The checks read the solves that the projection makes anyway.
function projectAndCheck(prepared: PreparedCountry, task: ProjectionTask): Projected {
  if (task.scenario !== "historical") return { projection: project(prepared, task) };
  const wanted = new Set(checkedDraws(task.draws));
  const read = courseReader(prepared);
  const courses: Course[] = [];
  const projection = project(prepared, task, (outputs, parameters) => {
    if (wanted.has(parameters)) courses.push(read(outputs, parameters));
  });
  return { projection, checked: runChecks(prepared, courses) };
}
