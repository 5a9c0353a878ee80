import type { Course } from "./course.js";
import type { Method } from "./method.js";

/**
 * Takes the runs in a method's lanes through the days together. Each chooses its own steps: one
 * whose step stands repeats it while the other tries again, and one that has finished a day waits
 * with steps of no length. Neither changes a bit of its result.
 */
export class Driver {
  constructor(
    private readonly days: number,
    private readonly method: Method,
  ) {}

  /** From the start of day `first` to that of day `end`, or else through the last day. */
  drive(courses: readonly Course[], first = 0, end = this.days + 1): void {
    const { method, days } = this;
    for (let day = first, entered = first; day < end;) {
      if (day === entered) entered = method.enter?.(day) ?? Infinity;
      let until = Math.min(entered, days, end);
      for (const course of courses) {
        course.startDay(day);
        until = Math.min(until, course.calmUntil());
      }
      const cruise = until > day ? method.cruise?.(day, until) : undefined;
      if (!cruise) method.record(day);
      else {
        day = cruise.day;
        if (day === until) continue;
        for (const course of courses) course.resume(day);
      }
      if (day < days) this.crossDay(courses, cruise?.hasAttempted ?? false);
      day++;
    }
  }

  private crossDay(courses: readonly Course[], hasAttempted: boolean): void {
    const { method } = this;
    let hasMoved = false;
    for (const course of courses) hasMoved = course.move() || hasMoved;
    if (hasMoved) method.open();
    for (let isFirst = true; ; isFirst = false) {
      for (const course of courses) course.plan();
      let isHarmless = isFirst && hasAttempted ? false : method.attempt();
      while (!this.review(courses, isHarmless)) isHarmless = method.attempt();
      method.accept();
      let hasMore = false;
      for (const course of courses) hasMore = course.advance() || hasMore;
      if (!hasMore) return;
      method.open();
    }
  }

  private review(courses: readonly Course[], isHarmless: boolean): boolean {
    let isJudged = !isHarmless;
    for (const course of courses) isJudged ||= !course.isAtEase;
    if (isJudged) this.method.judge();
    let stands = true;
    for (const course of courses) stands = course.review(isJudged) && stands;
    return stands;
  }
}
