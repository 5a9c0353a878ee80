import { outputLength } from "../run/outputs.js";
import { sharedDays } from "../run/shared-days.js";
import { Driver } from "../stepping/driver.js";
import type { CreateCourse, Engine } from "../stepping/engine.js";
import { KeptRun } from "./kept-run.js";
import type { Kernel } from "./kernel.js";
import { SimdMethod } from "./method.js";

/** Solves two runs at once on a kernel, with inputs and outputs in its own memory. */
export function simdEngine(kernel: Kernel, createCourse: CreateCourse): Engine {
  const { system, addresses, memory } = kernel;
  const views = (at: readonly number[], length: number): Float64Array[] =>
    at.map((address) => new Float64Array(memory.buffer, address, length));
  const inputs = views(addresses.inputs, system.inputLength);
  const outputs = views(addresses.outputs, outputLength(system));
  const method = new SimdMethod(kernel);
  const pair = [createCourse(method), createCourse(method)];
  const alone = pair.slice(0, 1);
  const driver = new Driver(system.days, method);
  const shared = pair[0].isEventful ? undefined : sharedDays(system);
  let kept: KeptRun | undefined;
  return {
    inputs,
    outputs,
    isPaired: true,
    sharedDays: shared && ((first, second) => shared(inputs[first], inputs[second])),
    solve(first, second, keeps) {
      const isAlone = first === second;
      pair[0].begin(inputs[first], 0, isAlone ? 1 : 0);
      if (!isAlone) pair[1].begin(inputs[second], 1, 1);
      method.reset();
      method.load(0, inputs[first], outputs[first], pair[0].start);
      method.load(1, inputs[second], outputs[second], pair[isAlone ? 0 : 1].start);
      const courses = isAlone ? alone : pair;
      if (keeps && shared) {
        kept ??= new KeptRun(system, method, shared);
        return kept.keep(driver, courses, inputs[first], outputs[first]);
      }
      const day = kept?.skip(
        courses,
        [inputs[first], inputs[second]],
        [outputs[first], outputs[second]],
      );
      driver.drive(courses, day);
    },
  };
}
