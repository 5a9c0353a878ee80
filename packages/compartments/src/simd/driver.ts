import { MAX_STEPS_PER_DAY, NEGLIGIBLE } from "../solve/step-control.js";
import { Register } from "./addresses.js";
import type { Kernel } from "./program.js";
import { addCombine, addCopy, addTidy } from "./sweeps.js";
import {
  type Code,
  control,
  I32,
  i32,
  local,
  Locals,
  type ModuleBuilder,
  V128,
  vector,
} from "./wasm.js";

/** Calls to a phase's generated routines, and the size of its state. */
export interface Parts {
  readonly perRun: () => Code;
  readonly perStep: () => Code;
  readonly perTime: () => Code;
  readonly forces: (state: Code) => Code;
  readonly flows: (state: Code, base: Code, result: Code) => Code;
  readonly record: (state: Code, first: Code, second: Code) => Code;
  readonly cells: number;
  readonly totals: number;
  /** Whether values that follow the time must be worked out again in a new step. */
  readonly timeNeedsStep: boolean;
}

/** Negligible counts are cleared, and NaN looked for, this often in days: a power of two. */
const TIDY_EVERY = 32;

const { get, set } = local;
const { call, repeat, when } = control;
const { add, constant, load, multiply, store, subtract } = vector;

/**
 * Writes the loop over days: the generated twin of `RungeKutta`. Each lane has its own number of
 * steps, and one that has finished a day waits for the other with steps of no length.
 */
export function writeDriver(kernel: Kernel, module: ModuleBuilder, parts: Parts): number {
  const { system, addresses } = kernel;
  const locals = new Locals(2);
  const [day, until] = [0, 1];
  const [state, spare, swapped, failed, isReady] = [0, 1, 2, 3, 4].map(() => locals.add(I32));
  const [today, steps] = [0, 1].map(() => locals.add(V128));
  const crossDay = addCrossDay(kernel, module, parts);
  const tidy = addTidy(module, parts.cells, NEGLIGIBLE);
  const copy = addCopy(module, parts.cells + parts.totals);
  const fail = (lanes: Code): Code =>
    when(lanes, control.return(i32.add(i32.multiply(get(day), i32.constant(4)), lanes)));
  const output = (lane: number): Code =>
    i32.add(i32.load(Register.pointers + 8 + 4 * lane), i32.multiply(get(day), i32.constant(8)));
  const check = [set(failed, call(tidy, get(state))), fail(get(failed))];
  const setTime = [store(Register.time, get(today)), parts.perTime()];

  const recordDay = [
    set(today, vector.fromWhole(get(day))),
    store(Register.from, get(today)),
    store(Register.to, add(get(today), constant(1))),
    parts.perStep(),
    parts.timeNeedsStep ? setTime : when(i32.isZero(get(isReady)), setTime),
    parts.forces(get(state)),
    parts.record(get(state), output(0), output(1)),
  ];
  const attempt = [
    fail(
      i32.xor(
        vector.signs(vector.atMost(get(steps), constant(MAX_STEPS_PER_DAY))),
        i32.constant(3),
      ),
    ),
    store(Register.steps, get(steps)),
    set(failed, call(crossDay, get(day), get(state), get(spare), get(isReady))),
    set(isReady, i32.constant(0)),
    when(
      get(failed),
      set(steps, add(get(steps), vector.and(get(steps), vector.laneMask(get(failed))))),
    ),
  ];
  const advanceDay = [
    set(steps, load(Register.steps)),
    set(isReady, i32.isZero(vector.signs(vector.notEqual(get(steps), constant(1))))),
    repeat(attempt, get(failed)),
    [set(swapped, get(state)), set(state, get(spare)), set(spare, get(swapped))],
    set(isReady, i32.constant(1)),
  ];

  const body = [
    parts.perRun(),
    set(state, i32.constant(addresses.state)),
    set(spare, i32.constant(addresses.spare)),
    repeat(
      [
        when(i32.isZero(i32.and(get(day), i32.constant(TIDY_EVERY - 1))), check),
        recordDay,
        when(
          i32.equal(get(day), i32.constant(system.days)),
          check,
          control.return(i32.constant(0)),
        ),
        advanceDay,
        set(day, i32.add(get(day), i32.constant(1))),
      ],
      i32.less(get(day), get(until)),
    ),
    call(copy, get(state), i32.constant(addresses.state)),
    i32.constant(0),
  ];
  return module.add(locals, body, I32);
}

/**
 * (day, start, end, isReady): crosses a day in the registered number of steps, and returns the
 * lanes that failed. `isReady` says that the first stage's forces are already worked out.
 */
function addCrossDay({ addresses }: Kernel, module: ModuleBuilder, parts: Parts): number {
  const locals = new Locals(4);
  const [day, start, end, isReady] = [0, 1, 2, 3];
  const failed = locals.add(I32);
  const taken = locals.add(V128);
  const combine = addCombine(module, addresses, parts.cells, parts.totals);
  const clamp = addTidy(module, parts.cells, 0);
  const [first, second, third] = addresses.stages.map((address) => i32.constant(address));
  const [from, to, steps] = [Register.from, Register.to, Register.steps].map((address) =>
    load(address),
  );
  const boundary = add(
    vector.fromWhole(get(day)),
    vector.divide(vector.smaller(get(taken), steps), steps),
  );
  const length = subtract(to, from);
  const half = multiply(length, constant(0.5));
  const at = (time: Code): Code => [store(Register.time, time), parts.perTime()];
  const stage = (scale: Code, state: Code, base: Code, result: Code): Code => [
    store(Register.scale, scale),
    parts.flows(state, base, result),
  ];
  const next = set(taken, add(get(taken), constant(1)));

  const step = [
    when(get(isReady), next),
    when(
      i32.isZero(get(isReady)),
      store(Register.from, boundary),
      next,
      store(Register.to, boundary),
      parts.perStep(),
      at(from),
      parts.forces(get(start)),
    ),
    stage(half, get(start), get(start), first),
    at(add(from, half)),
    [parts.forces(first), stage(half, first, get(start), second)],
    [parts.forces(second), stage(length, second, get(start), third)],
    at(to),
    [parts.forces(third), stage(multiply(length, constant(0.25)), third, second, second)],
    when(
      call(combine, get(start), get(end)),
      set(failed, i32.or(get(failed), call(clamp, get(end)))),
    ),
    set(start, get(end)),
  ];
  return module.add(
    locals,
    [repeat(step, vector.signs(vector.less(get(taken), steps))), get(failed)],
    I32,
  );
}
