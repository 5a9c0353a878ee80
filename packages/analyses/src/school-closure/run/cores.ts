import { calibrate, type Calibration, type CalibrationOptions } from "@epistrata/inference";
import { createWorkerPool, workerRunner } from "@epistrata/inference/node";
import pLimit from "p-limit";
import { schoolClosureTarget } from "../calibration/target.js";
import { project, type Projection, type ProjectionTask } from "../posterior/project.js";
import type { Study, StudyRequest } from "../study/study.js";

/** Where the heavy work of runs is done. It has no bearing on their results. */
export interface Cores {
  calibrate(study: Study, options: CalibrationOptions): Promise<Calibration>;
  project(study: Study, tasks: readonly ProjectionTask[]): Promise<Projection[]>;
}

const THIS_THREAD: Cores = {
  calibrate: (study, options) => calibrate(schoolClosureTarget(study), options),
  project: (study, tasks) => Promise.resolve(tasks.map((task) => project(study, task))),
};

/**
 * Cores that any number of runs can share. Each run has threads of its own, which end with it and
 * so free its memory, but no more than `workers` of them compute at a time.
 */
export function shareCores(workers: number): Cores {
  if (workers === 1) return THIS_THREAD;
  const inTurn = pLimit(workers);
  const requestOf = ({ data, settings, analysis }: Study): StudyRequest => ({
    data,
    settings,
    analysis,
  });
  return {
    async calibrate(study, options) {
      const module = new URL("./target.worker.js", import.meta.url);
      const runner = workerRunner(module, requestOf(study), { workers });
      try {
        return await calibrate({ ...runner, run: (task) => inTurn(runner.run, task) }, options);
      } finally {
        await runner.close();
      }
    },
    async project(study, tasks) {
      const module = new URL("./projection.worker.js", import.meta.url);
      const pool = createWorkerPool<ProjectionTask, Projection>(module, requestOf(study), {
        workers,
      });
      try {
        return await Promise.all(tasks.map((task) => inTurn(pool.run, task)));
      } finally {
        await pool.close();
      }
    },
  };
}
