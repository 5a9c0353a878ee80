import { NEGLIGIBLE } from "../solve/step-control.js";
import { type Addresses, Register, UNROLL } from "./addresses.js";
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
  VECTOR,
} from "./wasm.js";

// Loops over a whole state. Each adds a function to the module and returns its index.

const { get, set } = local;

/** Runs `body` for the vectors from one place up to another, with `offset` counting bytes. */
function sweep(offset: number, from: number, to: number, body: (within: number) => Code): Code {
  if (from === to) return [];
  const unrolled = Array.from({ length: UNROLL }, (_, index) => body(index * VECTOR));
  return [
    set(offset, i32.constant(from * VECTOR)),
    control.repeat(
      [unrolled, set(offset, i32.add(get(offset), i32.constant(UNROLL * VECTOR)))],
      i32.less(get(offset), i32.constant(to * VECTOR)),
    ),
  ];
}

/**
 * (start, end): finishes an RK4 step, and returns the lanes in which a cell is negative. The stages
 * hold a = y + h k1/2, b = y + h k2/2 + h k4/4 and c = y + h k3, so the step's change is
 * (a + 2b + c - 4y) / 3. That is exactly zero for a lane that waits with h = 0.
 */
export function addCombine(
  module: ModuleBuilder,
  { stages }: Addresses,
  cells: number,
  totals: number,
): number {
  const locals = new Locals(2);
  const offset = locals.add(I32);
  const [value, signs, two, four, third] = [0, 1, 2, 3, 4].map(() => locals.add(V128));
  const combine = (within: number): Code => {
    const [a, b, c] = stages.map((stage) => vector.load(stage + within, get(offset)));
    const sum = vector.add(vector.add(a, c), vector.multiply(get(two), b));
    const excess = vector.subtract(sum, vector.multiply(get(four), get(value)));
    return [
      set(value, vector.load(within, i32.add(get(0), get(offset)))),
      set(value, vector.add(get(value), vector.multiply(get(third), excess))),
      vector.store(within, get(value), i32.add(get(1), get(offset))),
    ];
  };
  const body = [
    set(two, vector.constant(2)),
    set(four, vector.constant(4)),
    set(third, vector.constant(1 / 3)),
    sweep(offset, 0, cells, (within) => [
      combine(within),
      set(signs, vector.or(get(signs), get(value))),
    ]),
    sweep(offset, cells, cells + totals, combine),
    vector.signs(get(signs)),
  ];
  return module.add(locals, body, I32);
}

/**
 * (state): sets counts below `floor` to zero, and returns the lanes in which one was further below
 * zero than rounding explains, or not finite.
 */
export function addTidy(
  module: ModuleBuilder,
  cells: number,
  floor: 0 | typeof NEGLIGIBLE,
): number {
  const locals = new Locals(1);
  const offset = locals.add(I32);
  const [value, sound, smallest, infinity] = [0, 1, 2, 3].map(() => locals.add(V128));
  const pointer = i32.add(get(0), get(offset));
  const inRange = vector.and(
    vector.atMost(vector.load(Register.lowest), get(value)),
    vector.less(get(value), get(infinity)),
  );
  const body = [
    set(smallest, vector.constant(floor)),
    set(infinity, vector.constant(Infinity)),
    set(sound, vector.constant(-1)),
    sweep(offset, 0, cells, (within) => [
      set(value, vector.load(within, pointer)),
      set(sound, vector.and(get(sound), inRange)),
      vector.store(
        within,
        vector.andNot(get(value), vector.atMost(get(value), get(smallest))),
        pointer,
      ),
    ]),
    i32.xor(vector.signs(get(sound)), i32.constant(3)),
  ];
  return module.add(locals, body, I32);
}

/** (from, to): copies a state. */
export function addCopy(module: ModuleBuilder, vectors: number): number {
  const locals = new Locals(2);
  const offset = locals.add(I32);
  const pointer = (parameter: number): Code => i32.add(get(parameter), get(offset));
  return module.add(
    locals,
    sweep(offset, 0, vectors, (within) =>
      vector.store(within, vector.load(within, pointer(0)), pointer(1)),
    ),
  );
}
