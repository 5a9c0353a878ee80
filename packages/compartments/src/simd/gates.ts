import { dependencies, type Node } from "../lower/graph.js";
import type { System } from "../lower/system.js";

/** Gates are bits of a small integer; any more are left open. */
const MAX_GATES = 30;

interface Gate {
  readonly leaves: readonly Node[];
  /** Widens the gate's span of days to take in one run. */
  readonly widen: (gate: number, inputs: Float64Array, values: Float64Array) => void;
}

/** Pulses and stepwise series, which are zero outside a span of days that each run decides. */
export class Gates {
  private readonly gates: Gate[];
  private readonly opens: Float64Array;
  private readonly closes: Float64Array;

  constructor(private readonly system: System) {
    this.gates = [...this.pulseGates(), ...this.seriesGates()].slice(0, MAX_GATES);
    this.opens = new Float64Array(this.gates.length);
    this.closes = new Float64Array(this.gates.length);
  }

  get allOpen(): number {
    return 2 ** this.gates.length - 1;
  }

  reset(): void {
    this.opens.fill(Infinity);
    this.closes.fill(-Infinity);
  }

  /** Takes in one run: its inputs, and the values of its pulses' nodes. */
  include(inputs: Float64Array, values: Float64Array): void {
    for (let gate = 0; gate < this.gates.length; gate++)
      this.gates[gate].widen(gate, inputs, values);
  }

  /** The gates open on a day, as bits. */
  openOn(day: number): number {
    let open = 0;
    for (let gate = 0; gate < this.gates.length; gate++) {
      if (this.opens[gate] <= day && day < this.closes[gate]) open |= 1 << gate;
    }
    return open;
  }

  /** The next day on which a gate opens or closes, or else the day after the last. */
  nextChange(day: number): number {
    let next = this.system.days + 1;
    for (let gate = 0; gate < this.gates.length; gate++) {
      if (this.opens[gate] > day) next = Math.min(next, this.opens[gate]);
      if (this.closes[gate] > day) next = Math.min(next, this.closes[gate]);
    }
    return next;
  }

  /** The leaves that are zero while only these gates are open. */
  closedLeaves(open: number): Node[] {
    return this.gates.flatMap(({ leaves }, gate) => (open & (1 << gate) ? [] : leaves));
  }

  private span(gate: number, opens: number, closes: number): void {
    this.opens[gate] = Math.min(this.opens[gate], opens);
    this.closes[gate] = Math.max(this.closes[gate], closes);
  }

  private pulseGates(): Gate[] {
    return this.system.pulses.map(({ start, duration }, index) => ({
      leaves: [this.system.graph.leaf("pulse", index)],
      widen: (gate, _, values) =>
        this.span(
          gate,
          Math.floor(values[start.id]),
          Math.ceil(values[start.id] + values[duration.id]),
        ),
    }));
  }

  private seriesGates(): Gate[] {
    const { flows, series } = this.system;
    const held = dependencies(flows.map((flow) => flow.rate)).flatMap((node) =>
      node.kind === "leaf" && node.source === "held" ? [{ node, ...series[node.index] }] : [],
    );
    return [...new Set(held.map(({ input }) => input))].map((name) => {
      const strata = held.filter(({ input }) => input === name);
      return {
        leaves: strata.map(({ node }) => node),
        widen: (gate, inputs) => {
          for (const { offset, points, every } of strata) {
            // Only the days outside the span so far can widen it.
            const before = Math.min(points, this.opens[gate] / every);
            let first = 0;
            while (first < before && inputs[offset + first] === 0) first++;
            if (first === points) continue;
            const after = Math.max(first, this.closes[gate] / every);
            let end = points;
            while (end > after && inputs[offset + end - 1] === 0) end--;
            this.span(gate, first * every, end * every);
          }
        },
      };
    });
  }
}
