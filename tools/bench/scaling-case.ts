// Measures one size of model, in a process of its own so that its memory can be read.
import { compile } from "@epistrata/compartments";
import { cpuMilliseconds, quickest } from "./measure.js";
import { type Measured, regionalModel } from "./scaling.js";

const [regions, days] = process.argv.slice(2).map(Number);
const model = regionalModel(regions);
const inputs = {
  transmission: Array.from({ length: regions }, (_, region) => 0.3 + 0.01 * (region % 7)),
  season: Float64Array.from({ length: days + 1 }, (_, day) => 1 + 0.2 * Math.cos(day / 58)),
};

const idleMemory = process.memoryUsage().rss;
const started = cpuMilliseconds();
const solver = compile(model, { days });
for (const lane of solver.lanes) lane.set(inputs);
solver.solve();
const firstResult = cpuMilliseconds() - started;
quickest(() => solver.solve(), 500);
const measured: Measured = {
  compartments: solver.size,
  days,
  firstResult,
  solve: quickest(() => solver.solve()) / solver.lanes.length,
  megabytes: (process.resourceUsage().maxRSS * 1024 - idleMemory) / 1e6,
};
console.log(JSON.stringify(measured));
