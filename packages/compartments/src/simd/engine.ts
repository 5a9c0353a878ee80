import type { System } from "../lower/system.js";
import { Evaluator } from "../plain/evaluator.js";
import { type Engine, LANES } from "../solve/engine.js";
import { failOnDay } from "../solve/failures.js";
import { outputLength } from "../solve/outputs.js";
import { NEGATIVE_TOLERANCE, type StepControl } from "../solve/step-control.js";
import { padded, planMemory, Register } from "./addresses.js";
import { Gates } from "./gates.js";
import { Phases } from "./phases.js";
import type { Kernel, Program } from "./program.js";
import { buildStage } from "./stage.js";
import { createMemory } from "./wasm.js";

/** Solves two runs at once on generated code, phase by phase. */
export class SimdEngine implements Engine {
  readonly inputs: Float64Array[];
  readonly outputs: Float64Array[];
  private readonly kernel: Kernel;
  private readonly gates: Gates;
  private readonly evaluator: Evaluator;
  private readonly phases: Phases;
  private readonly doubles: Float64Array;
  private readonly pointers: Int32Array;
  /** Every cell and then every running total, lanes side by side, between phases. */
  private readonly whole: Float64Array;
  private readonly initial: Float64Array;

  constructor(system: System, control: StepControl) {
    const stage = buildStage(system);
    const addresses = planMemory(system);
    const memory = createMemory(addresses.end);
    const { buffer } = memory;
    this.kernel = { system, stage, control, addresses, memory };
    this.inputs = addresses.inputs.map(
      (address) => new Float64Array(buffer, address, system.inputLength),
    );
    this.outputs = addresses.outputs.map(
      (address) => new Float64Array(buffer, address, outputLength(system)),
    );
    this.doubles = new Float64Array(buffer);
    this.pointers = new Int32Array(buffer, Register.pointers, 2 * LANES);
    this.whole = new Float64Array(LANES * (system.cells.length + system.columns.length));
    this.initial = new Float64Array(system.cells.length);
    this.gates = new Gates(system);
    this.evaluator = new Evaluator(system, []);
    this.phases = new Phases(this.kernel, this.gates);
  }

  solve(first: number, second: number): void {
    const { gates, phases } = this;
    const { system, addresses } = this.kernel;
    gates.reset();
    this.doubles.fill(0, addresses.dayBefore / 8, addresses.slots / 8);
    this.whole.fill(0);
    this.load(0, first);
    this.load(1, second);
    let phase = phases.beforeStart;
    for (let day = 0; day <= system.days;) {
      const until = gates.nextChange(day);
      phase = phases.follow(phase, gates.openOn(day));
      const program = phases.programFor(phase, until - day);
      this.pack(program);
      const failure = program.advance(day, until);
      if (failure) failOnDay(system, this.inputs[failure & 1 ? first : second], failure >> 2);
      this.unpack(program);
      day = until;
    }
  }

  private load(lane: number, run: number): void {
    const { doubles, initial, whole } = this;
    const { addresses } = this.kernel;
    this.pointers[lane] = addresses.inputs[run];
    this.pointers[LANES + lane] = addresses.outputs[run];
    this.evaluator.load(this.inputs[run], initial);
    this.gates.include(this.inputs[run], this.evaluator.values);
    let population = 0;
    for (let cell = 0; cell < initial.length; cell++) {
      whole[LANES * cell + lane] = doubles[addresses.initial / 8 + LANES * cell + lane] =
        initial[cell];
      population += initial[cell];
    }
    doubles[Register.lowest / 8 + lane] = -NEGATIVE_TOLERANCE * Math.max(population, 1);
  }

  /** Lays the live cells side by side, then the totals, with zeros as padding in every state. */
  private pack({ cells }: Program): void {
    const { doubles, whole } = this;
    const { addresses } = this.kernel;
    const state = addresses.state / 8;
    doubles.fill(0, state, addresses.initial / 8);
    for (let place = 0; place < cells.length; place++) {
      doubles[state + LANES * place] = whole[LANES * cells[place]];
      doubles[state + LANES * place + 1] = whole[LANES * cells[place] + 1];
    }
    const shift = state + LANES * (padded(cells.length) - this.initial.length);
    for (let index = LANES * this.initial.length; index < whole.length; index++)
      doubles[shift + index] = whole[index];
  }

  private unpack({ cells }: Program): void {
    const { doubles, whole } = this;
    const state = this.kernel.addresses.state / 8;
    for (let place = 0; place < cells.length; place++) {
      whole[LANES * cells[place]] = doubles[state + LANES * place];
      whole[LANES * cells[place] + 1] = doubles[state + LANES * place + 1];
    }
    const shift = state + LANES * (padded(cells.length) - this.initial.length);
    for (let index = LANES * this.initial.length; index < whole.length; index++)
      whole[index] = doubles[shift + index];
  }
}
