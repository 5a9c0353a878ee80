import type { System } from "../lower/system.js";
import { Evaluator } from "../plain/evaluator.js";
import { type Engine, LANES } from "../solve/engine.js";
import { failOnDay } from "../solve/failures.js";
import { outputLength } from "../solve/outputs.js";
import { NEGATIVE_TOLERANCE, type StepControl } from "../solve/step-control.js";
import { padded, planMemory, Register } from "./addresses.js";
import { Gates } from "./gates.js";
import { compilePhase, type Kernel, type Phase } from "./phase.js";
import { reachable } from "./specialise.js";
import { buildStage } from "./stage.js";
import { createMemory } from "./wasm.js";

/**
 * Compiling takes time in proportion to cells. Once phases hold this many in all, counting each as
 * at least `PHASE_OVERHEAD`, new cases run on the one that leaves nothing out.
 */
const COMPILE_BUDGET = 25_000;
const PHASE_OVERHEAD = 200;

/** A phase, with those that have followed it, by the gates open in them. */
interface Linked extends Phase {
  readonly next: Map<number, Linked>;
}

/** Solves two runs at once on generated code, which is written for each phase when first met. */
export class SimdEngine implements Engine {
  readonly inputs: Float64Array[];
  readonly outputs: Float64Array[];
  private readonly kernel: Kernel;
  private readonly gates: Gates;
  private readonly evaluator: Evaluator;
  private readonly phases = new Map<string, Linked>();
  private readonly beforeStart: Linked;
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
    const cells = stage.order.filter((cell) => system.initial[cell] !== system.graph.zero);
    this.beforeStart = { cells, advance: () => 0, next: new Map() };
  }

  solve(first: number, second: number): void {
    const { gates } = this;
    const { system, addresses } = this.kernel;
    gates.reset();
    this.doubles.fill(0, addresses.dayBefore / 8, addresses.slots / 8);
    this.whole.fill(0);
    this.load(0, first);
    this.load(1, second);
    let phase = this.beforeStart;
    for (let day = 0; day <= system.days;) {
      const until = gates.nextChange(day);
      phase = this.follow(phase, gates.openOn(day));
      this.pack(phase);
      const failure = phase.advance(day, until);
      if (failure) failOnDay(system, this.inputs[failure & 1 ? first : second], failure >> 2);
      this.unpack(phase);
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

  private follow(previous: Linked, open: number): Linked {
    const known = previous.next.get(open);
    if (known) return known;
    const { system, stage } = this.kernel;
    const sizes = [...this.phases.values()].map(({ cells }) =>
      Math.max(cells.length, PHASE_OVERHEAD),
    );
    const isFull = sizes.reduce((sum, size) => sum + size, 0) >= COMPILE_BUDGET;
    const closed = isFull ? [] : this.gates.closedLeaves(open);
    const live = reachable(system, closed, isFull ? stage.order : previous.cells);
    const key = `${isFull ? this.gates.allOpen : open} ${stage.order.map((cell) => +live.has(cell)).join("")}`;
    const phase = this.phases.get(key) ?? {
      ...compilePhase(this.kernel, closed, live),
      next: new Map(),
    };
    this.phases.set(key, phase);
    previous.next.set(open, phase);
    return phase;
  }

  /** Lays the live cells side by side, then the totals, with zeros as padding in every state. */
  private pack({ cells }: Phase): void {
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

  private unpack({ cells }: Phase): void {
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
