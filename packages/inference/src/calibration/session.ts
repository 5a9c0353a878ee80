import { range } from "d3-array";
import { Dispatcher, pause, type Runner } from "../runners/runner.js";
import type { Draw } from "../sampling/round.js";
import { axesOf, type Axis } from "../target/space.js";
import type { Outline } from "../target/posterior.js";
import type { Target } from "../target/target.js";
import { emptySnapshot, restore } from "./checkpoint.js";
import type { CalibrationOptions, Progress } from "./options.js";
import { forecast } from "./schedule.js";
import { settle, type Settings } from "./settings.js";
import type { Snapshot } from "./state.js";

const EARLY_WORKERS = 4;

/** One call of `calibrate`: its latest consistent state, and whom to tell about it. */
export class Session {
  readonly outline: Outline;
  readonly settings: Settings;
  readonly axes: readonly Axis[];
  /** Derived quantities that were worked out, some before they were asked for. */
  readonly derivations = new WeakMap<Draw, Draw["derived"]>();
  /** The last state that any larger budget would also have passed through. */
  resumable: Snapshot;
  private lastSaved = Date.now();
  private saving: Promise<void> = Promise.resolve();

  private constructor(
    readonly dispatcher: Dispatcher,
    public snapshot: Snapshot,
    private readonly options: CalibrationOptions,
  ) {
    this.outline = snapshot.outline;
    this.settings = snapshot.settings;
    this.axes = axesOf(this.outline.parameters);
    this.resumable = snapshot;
    dispatcher.evaluations = snapshot.evaluations;
    dispatcher.refused = snapshot.refused;
  }

  static async open(source: Target | Runner, options: CalibrationOptions): Promise<Session> {
    const dispatcher = new Dispatcher(source, options.signal);
    // Asking several times has the workers set up side by side.
    const [outline] = await Promise.all(range(EARLY_WORKERS).map(() => dispatcher.run("outline")));
    const settings = settle(options, outline);
    const snapshot = options.resume
      ? restore(options.resume, outline, settings)
      : emptySnapshot(outline, settings);
    return new Session(dispatcher, snapshot, options);
  }

  /** Takes a new state and reports it. A provisional one is left out of checkpoints. */
  async commit(change: Partial<Snapshot>, provisional = false): Promise<void> {
    const { evaluations, refused } = this.dispatcher;
    this.snapshot = { ...this.snapshot, evaluations, refused, ...change };
    if (!provisional) this.resumable = this.snapshot;
    this.report(this.snapshot.sampling ? "sampling" : "search");
    const seconds = (Date.now() - this.lastSaved) / 1000;
    if (seconds >= (this.options.checkpointSeconds ?? 5)) await this.save();
  }

  /** Checkpoints are handed over one at a time, in order, once workers have their next tasks. */
  save(): Promise<void> {
    const snapshot = this.resumable;
    this.lastSaved = Date.now();
    if (this.options.onCheckpoint)
      this.saving = this.saving.then(pause).then(() => this.options.onCheckpoint?.(snapshot));
    return this.saving;
  }

  /** Waits for the checkpoints already handed over, whatever becomes of them. */
  async finishSaving(): Promise<void> {
    await this.saving.catch(() => undefined);
  }

  report(phase: Progress["phase"], worst = this.snapshot.sampling as Worst | null): void {
    const { evaluations } = this.dispatcher;
    this.options.onProgress?.({
      phase,
      evaluations,
      estimatedTotal: phase === "done" ? evaluations : forecast(this.snapshot),
      maxRhat: worst?.maxRhat ?? null,
      minBulkEss: worst?.minBulkEss ?? null,
      minTailEss: worst?.minTailEss ?? null,
    });
  }
}

type Worst = Pick<Progress, "maxRhat" | "minBulkEss" | "minTailEss">;
