import { duration } from "./format.js";
import { inform } from "./print.js";

const BAR_WIDTH = 20;
const TERMINAL_REFRESH_MS = 100;
const LOG_REFRESH_MS = 15_000;

/**
 * One line of progress on stderr: redrawn in a terminal, and added now and then to a log.
 * The total of a run until convergence keeps moving, so time left comes from the share done.
 */
export class ProgressBar {
  readonly #terminal = process.stderr.isTTY;
  #first: { time: number; fraction: number } | undefined;
  #drawnAt = performance.now();
  #visible = false;

  /** Shows the share done, from 0 to 1, and what is going on. */
  update(fraction: number, status: string): void {
    const now = performance.now();
    this.#first ??= { time: now, fraction };
    if (now - this.#drawnAt < (this.#terminal ? TERMINAL_REFRESH_MS : LOG_REFRESH_MS)) return;
    this.#drawnAt = now;

    const done = Math.min(Math.max(fraction, 0), 1);
    const gained = done - this.#first.fraction;
    const secondsLeft = (((now - this.#first.time) / 1000) * (1 - done)) / gained;
    const left = gained > 0.005 ? `, about ${duration(secondsLeft)} left` : "";
    const text = `${Math.floor(100 * done)}%${left} | ${status}`;
    if (!this.#terminal) return inform(text);

    const bar = "█".repeat(Math.round(done * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
    process.stderr.write(
      `\r${`${bar} ${text}`.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`,
    );
    this.#visible = true;
  }

  /** Wipes the line, so that something else can be printed; the next update brings it back. */
  clear(): void {
    if (this.#visible) process.stderr.write("\r\x1b[K");
    this.#visible = false;
  }
}

/** Runs a task under a progress bar, which is gone when the task ends or fails. */
export async function withProgress<T>(task: (bar: ProgressBar) => Promise<T>): Promise<T> {
  const bar = new ProgressBar();
  try {
    return await task(bar);
  } finally {
    bar.clear();
  }
}
