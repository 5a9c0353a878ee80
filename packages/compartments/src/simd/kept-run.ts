import type { System } from "../lower/system.js";
import { outputLength } from "../run/outputs.js";
import type { SharedDays } from "../run/shared-days.js";
import type { Course } from "../stepping/course.js";
import type { Driver } from "../stepping/driver.js";
import type { SimdMethod } from "./method.js";

/** Saving a day costs about as much as solving one. */
const SAVES = { most: 64, leastApart: 8 };

/** All that one day hands on to the next. */
interface Saved {
  readonly day: number;
  readonly numbers: Float64Array;
  step: number;
}

/** A run that is saved at intervals, from which a run with much the same inputs can go on. */
export class KeptRun {
  private readonly saves: Saved[] = [];
  private readonly inputs: Float64Array;
  private readonly outputs: Float64Array;
  private isWhole = false;

  constructor(
    system: System,
    private readonly method: SimdMethod,
    private readonly sharedDays: SharedDays,
  ) {
    const apart = Math.max(SAVES.leastApart, Math.ceil(system.days / SAVES.most));
    for (let day = system.days; day > 0; day -= apart)
      this.saves.unshift({ day, numbers: new Float64Array(method.savedLength), step: 1 });
    this.inputs = new Float64Array(system.inputLength);
    this.outputs = new Float64Array(outputLength(system));
  }

  /** Solves the runs that have been loaded, and keeps the first. */
  keep(
    driver: Driver,
    courses: readonly Course[],
    inputs: Float64Array,
    outputs: Float64Array,
  ): void {
    this.isWhole = false;
    let day = 0;
    for (const saved of this.saves) {
      driver.drive(courses, day, saved.day);
      day = saved.day;
      this.method.save(saved.numbers);
      saved.step = courses[0].proposed;
    }
    driver.drive(courses, day);
    this.inputs.set(inputs);
    this.outputs.set(outputs);
    this.isWhole = true;
  }

  /** Brings the runs that have been loaded to the last saved day that all share, and returns it. */
  skip(
    courses: readonly Course[],
    inputs: readonly Float64Array[],
    outputs: readonly Float64Array[],
  ): number {
    let shared = this.isWhole ? Infinity : 0;
    for (const each of inputs)
      if (shared > 0) shared = Math.min(shared, this.sharedDays(this.inputs, each));
    const saved = shared > 0 && this.saves.findLast(({ day }) => day <= shared);
    if (!saved) return 0;
    this.method.restore(saved.day, saved.numbers);
    for (const course of courses) course.proposed = saved.step;
    for (const each of outputs) each.set(this.outputs);
    return saved.day;
  }
}
