import type { Cell, System } from "../lower/system.js";
import { checkFinite } from "./inputs.js";

export function checkInitial(cell: Cell, people: number): number {
  if (people >= 0 && people < Infinity) return people;
  throw new RangeError(
    `${cell.label} would start with ${people} people. Check the parameters of its initial state.`,
  );
}

export function checkPulse(start: number, duration: number): void {
  if (Number.isFinite(start) && duration > 0 && duration < Infinity) return;
  throw new RangeError(
    `An importation starts on day ${start} and lasts ${duration} days. Both must be finite, and the duration above zero.`,
  );
}

/** Explains why no step is small enough, blaming an input where it can. */
export function failOnDay(system: System, inputs: Float64Array, day: number): never {
  checkFinite(system, inputs);
  throw new RangeError(
    `The model cannot be solved past day ${day}: even very small steps leave a compartment negative or not finite. Look for a rate that is negative, divided by zero or thousands per day.`,
  );
}
