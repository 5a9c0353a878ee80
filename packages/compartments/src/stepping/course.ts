import { Start } from "../evaluate/start.js";
import type { System } from "../lower/system.js";
import { Cause, failOnDay } from "../run/failures.js";
import { Timeline, type TimelineOptions } from "../timeline/timeline.js";
import { type Method, Register } from "./method.js";
import { LOWEST_RATE } from "./step-control.js";

/** A cell may be below zero by this share of its scale, and is then made zero. */
export const ROUNDING = 1e-10;

/** The progress of one run through time. A subclass chooses its steps. */
export abstract class Course {
  readonly start: Start;
  /** The step that the error allows, up to a day. */
  proposed = 1;
  protected readonly timeline: Timeline;
  protected readonly registers: Float64Array;
  /** A copy of the method's, made when the timeline needs it. */
  protected readonly state: Float64Array;
  protected inputs: Float64Array = new Float64Array();
  protected lane = 0;
  protected time = 0;
  protected dayEnd = 0;
  /** The end of the step being tried. */
  protected to = 0;
  /** A lone run fills both lanes. */
  private twin = 0;

  constructor(
    protected readonly system: System,
    protected readonly method: Method,
    options?: TimelineOptions,
  ) {
    this.start = new Start(system);
    this.timeline = new Timeline(system, options);
    this.registers = method.registers;
    this.state = new Float64Array(system.cells.length + system.columns.length);
  }

  /** Whether a day can depend on more of the past than the method's state and `proposed`. */
  get isEventful(): boolean {
    return this.timeline.isEventful;
  }

  /** Whether the steps so far could be followed by any harmless one without judging it. */
  abstract get isAtEase(): boolean;

  /** The day up to which each day could be one step. */
  abstract calmUntil(): number;

  /** Chooses the end of the step that has been opened. */
  abstract plan(): void;

  /** Whether the last attempt stands. If not, a shorter one has been set. */
  abstract review(isJudged: boolean): boolean;

  /** Takes note of the step that the method has accepted. Returns whether the modes may be stale. */
  protected abstract conclude(): boolean;

  /** The latest end of the next step. */
  protected abstract horizon(): number;

  /** Works out and checks the start of a run, for the method to be loaded from. */
  begin(inputs: Float64Array, lane: number, twin: number): void {
    [this.inputs, this.lane, this.twin] = [inputs, lane, twin];
    const people = this.start.load(inputs);
    // A model in proportions has no whole person to go by.
    this.set(Register.few, 1e-6 * (people > 0 ? Math.min(1, people / 1000) : 1e-3));
    this.timeline.begin(inputs, this.start.initial);
  }

  /** Readies the method to record a day. */
  startDay(day: number): void {
    this.resume(day);
    if (this.timeline.isDue(day)) this.settle();
    this.announce();
  }

  /** Takes up a day that a cruise has reached. */
  resume(day: number): void {
    this.time = day;
    this.dayEnd = day + 1;
  }

  /** Moves the people of events that have happened. Returns whether there were any. */
  move(): boolean {
    const { method, timeline, state, lane, twin } = this;
    if (!timeline.hasMoves) return false;
    method.read(lane, state, false);
    timeline.move(this.time, state);
    this.write();
    method.setModes(lane, timeline.modes);
    method.setModes(twin, timeline.modes);
    this.announce();
    return true;
  }

  /** Goes on from an accepted step. Returns whether the day has more. */
  advance(): boolean {
    if (this.time === this.dayEnd) return false;
    const isStale = this.conclude();
    this.time = this.to;
    if (isStale) this.settle();
    if (this.time === this.dayEnd) return false;
    if (this.timeline.isDue(this.time)) this.settle();
    if (!this.move()) this.announce();
    return true;
  }

  /** Sets a step of no length if the day is done, while the other lane finishes it. */
  protected waits(): boolean {
    if (this.time === this.dayEnd) {
      this.set(Register.to, this.registers[Register.from + this.lane]);
      return true;
    }
    if (this.registers[Register.lowestRate + this.lane] < LOWEST_RATE) this.fail(Cause.backwards);
    return false;
  }

  protected set(register: number, value: number): void {
    this.registers[register + this.lane] = this.registers[register + this.twin] = value;
  }

  protected write(): void {
    this.method.write(this.lane, this.state);
    if (this.twin !== this.lane) this.method.write(this.twin, this.state);
  }

  protected fail(cause: string): never {
    failOnDay(this.system, this.inputs, this.time, cause);
  }

  private announce(): void {
    this.set(Register.from, this.time);
    this.set(Register.to, this.horizon());
  }

  private settle(): void {
    const { method, timeline, state } = this;
    if (timeline.isEventful) method.read(this.lane, state, false);
    timeline.settle(this.time, state);
    method.setModes(this.lane, timeline.modes);
    method.setModes(this.twin, timeline.modes);
  }
}
