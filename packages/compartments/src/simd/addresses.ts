import type { System } from "../lower/system.js";
import { LANES } from "../solve/engine.js";
import { outputLength } from "../solve/outputs.js";
import { VECTOR } from "./wasm.js";

/** Vectors at fixed addresses, through which the kernel's routines talk. */
export const Register = {
  /** Four i32: where each lane's inputs start, then each lane's outputs. */
  pointers: 0 * VECTOR,
  /** The ends of the current step. */
  from: 1 * VECTOR,
  to: 2 * VECTOR,
  time: 3 * VECTOR,
  /** The days by which the current stage advances. */
  scale: 4 * VECTOR,
  /** The lowest count that is put down to rounding. */
  lowest: 6 * VECTOR,
  /** The number of steps in the current day. */
  steps: 5 * VECTOR,
  /** Written and never read. */
  scratch: 7 * VECTOR,
} as const;

const FIRST_FREE = 8 * VECTOR;

/** The state is combined this many vectors at a time, so its parts are padded to a multiple. */
export const UNROLL = 4;

export function padded(count: number): number {
  return Math.ceil(count / UNROLL) * UNROLL;
}

/** Where everything lies in a kernel's memory, in bytes. */
export interface Addresses {
  /** The state at the start of a day: live cells, then running totals. */
  readonly state: number;
  /** The state at the end of a day; the two swap roles daily. */
  readonly spare: number;
  /** The states within a step of RK4. */
  readonly stages: readonly number[];
  readonly stateBytes: number;
  /** Every cell on day 0. */
  readonly initial: number;
  /** The system's spreaders a day ago. */
  readonly dayBefore: number;
  /** Hoisted and shared values. */
  readonly slots: number;
  readonly slotsEnd: number;
  /** One of each for every lane, and for single runs. */
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
  readonly end: number;
}

export function planMemory(system: System): Addresses {
  let next = FIRST_FREE;
  const take = (bytes: number): number => {
    const address = next;
    next += Math.ceil(bytes / 64) * 64;
    return address;
  };
  const several = (count: number, bytes: number): number[] =>
    Array.from({ length: count }, () => take(bytes));
  const stateBytes = (padded(system.cells.length) + padded(system.columns.length)) * VECTOR;
  return {
    stateBytes,
    state: take(stateBytes),
    spare: take(stateBytes),
    stages: several(3, stateBytes),
    initial: take(system.cells.length * VECTOR),
    dayBefore: take(system.spreaders.length * VECTOR),
    // No node needs more than a slot in each routine; pages never written cost nothing.
    slots: take((8 * system.graph.size + 64) * VECTOR),
    slotsEnd: next,
    inputs: several(LANES + 1, 8 * system.inputLength),
    outputs: several(LANES + 1, 8 * outputLength(system)),
    end: next,
  };
}
