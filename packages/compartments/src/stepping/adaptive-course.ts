import type { System } from "../lower/system.js";
import { Cause } from "../run/failures.js";
import { Course, ROUNDING } from "./course.js";
import { type Method, Register } from "./method.js";
import { MAX_STEPS_PER_DAY } from "./step-control.js";

/** Steps are sized for this share of the tolerance, so that few are refused. */
const TARGET = 0.7;
/** Just below the target, so that skipping the judgement of such an error changes no step. */
const HARMLESS = 0.69;
const MOST_GROWTH = 5;
const MOST_SHRINKING = 10;
const MOST_ATTEMPTS_PER_DAY = 4 * MAX_STEPS_PER_DAY;
/** As a share of the time: a few times its rounding. */
const SHORTEST_STEP = 2 ** -50;

/** How closely a run follows the exact solution. */
export interface Accuracy {
  /** The error that the method may report for a step of a day. */
  readonly tolerance: number;
  /** A shorter step may report less in proportion, as errors add up, down to this share of it. */
  readonly leastShare: number;
  /** Whether steps end at every point of a series. */
  readonly isThorough: boolean;
}

/**
 * Chooses steps by their estimated error. Every rule is continuous in that error: a step that only
 * just fails is tried again only just shorter, and one cut short counts by its length. So the steps,
 * and with them the results, change continuously with the inputs.
 */
export class AdaptiveCourse extends Course {
  /** The error that the step may have, and the share of that which it has. */
  private allowed = 0;
  private error = 0;
  private retries = 0;
  /**
   * An estimate can rise as its step shortens a little. Were a near miss then refused again and
   * again, the step would collapse and results would jump, so its retry is judged more kindly.
   */
  private lenience = 1;
  private attemptsLeft = 0;
  private stands = false;

  constructor(
    system: System,
    method: Method,
    private readonly accuracy: Accuracy,
  ) {
    super(system, method, accuracy);
  }

  get isAtEase(): boolean {
    return this.proposed === 1;
  }

  override begin(inputs: Float64Array, lane: number, twin: number): void {
    super.begin(inputs, lane, twin);
    this.proposed = 1;
  }

  override resume(day: number): void {
    super.resume(day);
    this.attemptsLeft = MOST_ATTEMPTS_PER_DAY;
    this.allow(1);
  }

  calmUntil(): number {
    const { timeline } = this;
    return this.isAtEase && !timeline.isWatched && !timeline.hasMoves
      ? Math.floor(timeline.nextStop)
      : 0;
  }

  plan(): void {
    this.stands = this.waits();
    if (this.stands) return;
    const { time, timeline } = this;
    const longest = Math.min(this.proposed, 1 / this.registers[Register.steps + this.lane]);
    const length = timeline.isWatched ? Math.min(longest, timeline.switches.approach()) : longest;
    const horizon = this.horizon();
    this.retries = 0;
    this.lenience = 1;
    if (timeline.isWatched) timeline.switches.search(time);
    // Three thirds of a day must not leave a sliver of rounding for a fourth step.
    this.aim(horizon - time <= length * (1 + 1e-9) ? horizon : time + length);
  }

  review(isJudged: boolean): boolean {
    if (this.stands) return true;
    const { registers, lane, time, to } = this;
    this.error = isJudged ? registers[Register.error + lane] / this.allowed : 0;
    const shrinking = isJudged ? this.shrinking(registers[Register.deficit + lane]) : 1;
    if (shrinking === 1) {
      const end = this.timeline.isWatched ? this.locate() : to;
      this.stands = end === to;
      if (!this.stands) this.aim(end);
      return this.stands;
    }
    this.retries++;
    this.lenience *= 1 + Math.max(0, 2 - shrinking) / 2;
    this.proposed /= shrinking;
    this.timeline.switches.search(time);
    this.aim(time + (to - time) / shrinking);
    return false;
  }

  protected conclude(): boolean {
    const { error, proposed, timeline } = this;
    const length = this.to - this.time;
    if (timeline.isWatched) timeline.pass(length);
    if (proposed < 1 || error > TARGET) {
      const weight = Math.min(1, length / proposed);
      const room = Math.sqrt(Math.sqrt(TARGET / error));
      const factor = room < 1 ? room : Math.max(1, Math.min(MOST_GROWTH, weight * room));
      this.proposed = Math.min(1, proposed * (1 + weight * (factor - 1)));
    }
    return timeline.isWatched && timeline.switches.hasCrossed;
  }

  protected horizon(): number {
    return Math.min(this.dayEnd, this.timeline.nextStop);
  }

  /** What to divide the step by: 1 if it is good. */
  private shrinking(deficit: number): number {
    const error = this.error / this.lenience;
    if (error <= 1 && deficit <= ROUNDING) return 1;
    // A fall below zero must go altogether, so each retry overshoots more.
    const excess = Math.max(
      Math.sqrt(Math.sqrt(error)) - 1,
      4 ** this.retries * Math.sqrt(Math.max(0, deficit - ROUNDING)),
    );
    return 1 + 2 * excess < MOST_SHRINKING ? 1 + 2 * excess : MOST_SHRINKING;
  }

  private locate(): number {
    this.method.read(this.lane, this.state, true);
    return this.timeline.locate(this.time, this.to, this.state);
  }

  private aim(to: number): void {
    const isTooShort = to < this.horizon() && !(to - this.time > SHORTEST_STEP * this.dayEnd);
    if (isTooShort || !(to > this.time) || this.attemptsLeft-- === 0) this.fail(Cause.steps);
    this.to = to;
    this.set(Register.to, to);
    this.allow(to - this.time);
  }

  private allow(length: number): void {
    const { tolerance, leastShare } = this.accuracy;
    this.allowed = tolerance * Math.max(length, leastShare);
    this.set(Register.harmless, HARMLESS * this.allowed);
  }
}
