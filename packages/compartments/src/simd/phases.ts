import type { Gates } from "./gates.js";
import type { Kernel } from "./kernel.js";
import { compileProgram, type Program } from "./program.js";
import { reachable } from "./specialise.js";
import { HOT_AFTER_DAYS, MAX_PHASES } from "./tiering.js";

/** The share of the work that closed gates save, even if every cell is live. */
const SAVED_BY_GATES = 0.2;

/** A stretch of days on which only some gates are open and only some cells can hold anyone. */
export interface Phase {
  readonly open: number;
  readonly live: ReadonlySet<number>;
  /** The phases that have followed it, by the gates open in them. */
  readonly next: Map<number, Phase>;
  /** The work that code of its own would have saved so far, in days of the general code. */
  daysWasted: number;
  program?: Program;
}

/** The phases that runs have met, with code for those that they spend long enough in. */
export class Phases {
  readonly beforeStart: Phase;
  private readonly known = new Map<string, Phase>();
  /** Every gate is open in it, so its code gives the same bits as any other phase's. */
  private readonly general: Phase;

  constructor(
    private readonly kernel: Kernel,
    private readonly gates: Gates,
  ) {
    const { initial, graph } = kernel.system;
    const live = new Set([...initial.keys()].filter((cell) => initial[cell] !== graph.zero));
    this.beforeStart = { open: 0, live, next: new Map(), daysWasted: 0 };
    this.general = this.find(this.beforeStart, gates.allOpen);
  }

  follow(previous: Phase, open: number): Phase {
    const known = previous.next.get(open);
    if (known) return known;
    if (this.known.size >= MAX_PHASES) return this.general;
    const phase = this.find(previous, open);
    previous.next.set(open, phase);
    return phase;
  }

  /** The code on which to solve some days of a phase. */
  programFor(phase: Phase, days: number): Program {
    if (phase.program) return phase.program;
    const empty = 1 - phase.live.size / Math.max(1, this.general.live.size);
    phase.daysWasted += days * Math.max(empty, SAVED_BY_GATES);
    const chosen = phase.daysWasted < HOT_AFTER_DAYS ? this.general : phase;
    chosen.program ??= compileProgram(
      this.kernel,
      this.gates.closedLeaves(chosen.open),
      chosen.live,
    );
    return chosen.program;
  }

  private find(previous: Phase, open: number): Phase {
    const { system } = this.kernel;
    const live = reachable(system, this.gates.closedLeaves(open), previous.live);
    const key = `${open} ${system.cells.map(({ index }) => Number(live.has(index))).join("")}`;
    const phase = this.known.get(key) ?? { open, live, next: new Map(), daysWasted: 0 };
    this.known.set(key, phase);
    return phase;
  }
}
