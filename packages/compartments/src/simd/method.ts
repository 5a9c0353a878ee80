import type { Start } from "../evaluate/start.js";
import { type Cruise, LANES, type Method, REGISTERS } from "../stepping/method.js";
import { dayBeforeAt, Register as Address } from "./addresses.js";
import { Gates } from "./gates.js";
import type { Kernel } from "./kernel.js";
import { type Phase, Phases } from "./phases.js";
import type { Program } from "./program.js";
import { Flag } from "./sweeps.js";

/** Steps of two runs at once on generated code, phase by phase. */
export class SimdMethod implements Method {
  readonly registers: Float64Array;
  private readonly gates: Gates;
  private readonly phases: Phases;
  private readonly doubles: Float64Array;
  private readonly pointers: Int32Array;
  /** Every cell and then every running total, lanes side by side, between phases. */
  private readonly whole: Float64Array;
  private phase: Phase;
  private program!: Program;
  /** The addresses of the state and of the attempt from it. */
  private start: number;
  private end: number;
  /** Whether the runs have left `whole` for a program's layout. */
  private hasEntered = false;
  private isOpen = false;
  private flags = 0;

  constructor(private readonly kernel: Kernel) {
    const { system, addresses, memory } = kernel;
    this.doubles = new Float64Array(memory.buffer);
    this.registers = new Float64Array(memory.buffer, 0, REGISTERS);
    this.pointers = new Int32Array(memory.buffer, Address.pointers, 2 * LANES);
    const size = system.cells.length + system.columns.length;
    this.whole = new Float64Array(LANES * size);
    this.gates = new Gates(system);
    this.phases = new Phases(kernel, this.gates);
    this.phase = this.phases.beforeStart;
    [this.start, this.end] = [addresses.state, addresses.spare];
  }

  /** Readies for two new runs. */
  reset(): void {
    this.gates.reset();
    this.whole.fill(0);
    this.hasEntered = false;
    this.phase = this.phases.beforeStart;
    this.doubles.fill(0, dayBeforeAt(0) / 8, this.kernel.addresses.state / 8);
  }

  load(lane: number, inputs: Float64Array, outputs: Float64Array, start: Start): void {
    const { initial, values } = start;
    this.pointers[lane] = inputs.byteOffset;
    this.pointers[LANES + lane] = outputs.byteOffset;
    this.gates.include(inputs, values);
    const first = this.kernel.addresses.initial / 8;
    for (let cell = 0; cell < initial.length; cell++)
      this.whole[LANES * cell + lane] = this.doubles[first + LANES * cell + lane] = initial[cell];
  }

  get savedLength(): number {
    return this.whole.length / LANES + this.kernel.system.spreaders.length;
  }

  /** Copies out lane 0 at the start of a day: its state, then its spreaders of the day before. */
  save(numbers: Float64Array): void {
    const size = this.whole.length / LANES;
    this.read(0, numbers, false);
    for (let at = size; at < numbers.length; at++)
      numbers[at] = this.doubles[dayBeforeAt(at - size) / 8];
  }

  /** Has both of the runs just loaded start on `day`, from what was saved then. */
  restore(day: number, numbers: Float64Array): void {
    const { gates, doubles, whole } = this;
    const size = whole.length / LANES;
    for (let at = 0; at < size; at++) whole[LANES * at] = whole[LANES * at + 1] = numbers[at];
    for (let at = size; at < numbers.length; at++) {
      const place = dayBeforeAt(at - size) / 8;
      doubles[place] = doubles[place + 1] = numbers[at];
    }
    // Which cells are live follows from the gates that have been open so far.
    for (let passed = 0; passed < day; passed = gates.nextChange(passed))
      this.phase = this.phases.follow(this.phase, gates.openOn(passed));
  }

  enter(day: number): number {
    const { gates, phases, phase, program, hasEntered } = this;
    this.hasEntered = true;
    const until = gates.nextChange(day);
    this.phase = phases.follow(phase, gates.openOn(day));
    this.program = phases.programFor(this.phase, until - day);
    if (hasEntered && this.program === program) return until;
    // Cells only ever join a run, so as many live cells are the same ones in the same places.
    if (!hasEntered || this.program.indices.length !== program.indices.length) {
      if (hasEntered) this.copy(program, true);
      this.copy(this.program, false);
    }
    this.program.code.prepare();
    return until;
  }

  cruise(day: number, until: number): Cruise {
    const result = this.program.code.cruise(this.start, this.end, day, until);
    this.flags = result & 15;
    const reached = { day: result >> 4, hasAttempted: this.flags !== 0 };
    if ((reached.day - day) & 1) this.swap();
    this.isOpen = !reached.hasAttempted;
    return reached;
  }

  open(): void {
    this.program.code.open(this.start);
    this.isOpen = true;
  }

  record(day: number): void {
    this.program.code.record(this.start, day, 0);
    this.isOpen = true;
  }

  attempt(): boolean {
    this.flags = this.program.code.attempt(this.start, this.end, this.isOpen ? 1 : 0);
    this.isOpen = false;
    return this.flags === 0;
  }

  judge(): void {
    this.program.code.judge(this.end, this.flags);
  }

  accept(): void {
    if (this.flags & Flag.sign) this.program.code.clamp(this.end);
    this.swap();
  }

  read(lane: number, state: Float64Array, isAttempt: boolean): void {
    const { indices, places } = this.program;
    const first = (isAttempt ? this.end : this.start) / 8 + lane;
    if (indices.length < state.length) state.fill(0);
    for (let at = 0; at < places.length; at++)
      state[indices[at]] = this.doubles[first + LANES * places[at]];
  }

  write(lane: number, state: Float64Array): void {
    const { indices, places } = this.program;
    const first = this.start / 8 + lane;
    for (let at = 0; at < places.length; at++)
      this.doubles[first + LANES * places[at]] = state[indices[at]];
  }

  setModes(lane: number, modes: Float64Array): void {
    const first = this.kernel.addresses.modes / 8 + lane;
    for (let at = 0; at < modes.length; at++) this.doubles[first + LANES * at] = modes[at];
  }

  /** Copies both lanes from a program's layout to `whole`, or back. */
  private copy({ indices, places }: Program, isOut: boolean): void {
    const { doubles, whole } = this;
    const first = this.start / 8;
    for (let at = 0; at < places.length; at++) {
      const index = LANES * indices[at];
      const place = first + LANES * places[at];
      if (isOut) {
        whole[index] = doubles[place];
        whole[index + 1] = doubles[place + 1];
      } else {
        doubles[place] = whole[index];
        doubles[place + 1] = whole[index + 1];
      }
    }
  }

  private swap(): void {
    const { start } = this;
    this.start = this.end;
    this.end = start;
  }
}
