import { dependencies, type Leaf } from "../lower/graph.js";
import type { Series, System } from "../lower/system.js";

/** Gates are bits of a small integer; any more are left open. */
const MAX_GATES = 30;

/**
 * Each pulse, and each stratum of a stepwise series, is a gate: a leaf that is zero outside a span
 * of days that each run decides.
 */
export class Gates {
  private readonly leaves: Leaf[];
  private readonly opens: Float64Array;
  private readonly closes: Float64Array;

  constructor(private readonly system: System) {
    const used = dependencies(system.flows.map((flow) => flow.rate)).filter(
      (node) => node.kind === "leaf",
    );
    // Pulses come first, as they keep whole strains out.
    this.leaves = ["pulse", "held"]
      .flatMap((source) => used.filter((leaf) => leaf.source === source))
      .slice(0, MAX_GATES);
    this.opens = new Float64Array(this.leaves.length);
    this.closes = new Float64Array(this.leaves.length);
  }

  get allOpen(): number {
    return 2 ** this.leaves.length - 1;
  }

  reset(): void {
    this.opens.fill(Infinity);
    this.closes.fill(-Infinity);
  }

  /** Widens the spans to take in one run, given its inputs and the values of its pulses' nodes. */
  include(inputs: Float64Array, values: Float64Array): void {
    for (let gate = 0; gate < this.leaves.length; gate++) {
      const { source, index } = this.leaves[gate];
      if (source === "held") {
        this.includeSeries(gate, this.system.series[index], inputs);
      } else {
        const { start, duration } = this.system.pulses[index];
        this.widen(
          gate,
          Math.floor(values[start.id]),
          Math.ceil(values[start.id] + values[duration.id]),
        );
      }
    }
  }

  /** The gates open on a day, as bits. */
  openOn(day: number): number {
    let open = 0;
    for (let gate = 0; gate < this.leaves.length; gate++) {
      if (this.opens[gate] <= day && day < this.closes[gate]) open |= 1 << gate;
    }
    return open;
  }

  /** The next day on which a gate opens or closes, or else the day after the last. */
  nextChange(day: number): number {
    let next = this.system.days + 1;
    for (let gate = 0; gate < this.leaves.length; gate++) {
      if (this.opens[gate] > day) next = Math.min(next, this.opens[gate]);
      if (this.closes[gate] > day) next = Math.min(next, this.closes[gate]);
    }
    return next;
  }

  /** The leaves that are zero while only these gates are open. */
  closedLeaves(open: number): Leaf[] {
    return this.leaves.filter((_, gate) => (open & (1 << gate)) === 0);
  }

  private includeSeries(
    gate: number,
    { offset, points, every }: Series,
    inputs: Float64Array,
  ): void {
    let first = 0;
    while (first < points && inputs[offset + first] === 0) first++;
    if (first === points) return;
    let end = points;
    while (inputs[offset + end - 1] === 0) end--;
    this.widen(gate, first * every, end * every);
  }

  private widen(gate: number, opens: number, closes: number): void {
    this.opens[gate] = Math.min(this.opens[gate], opens);
    this.closes[gate] = Math.max(this.closes[gate], closes);
  }
}
