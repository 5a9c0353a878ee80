import { dependencies, type Leaf, Level, type Node } from "../lower/graph.js";
import type { Series, System } from "../lower/system.js";
import { checkInitial, checkPulse } from "../solve/failures.js";
import { Tape } from "./tape.js";

/** Works out nodes of a system's graph one by one, into `values` by node id. */
export class Evaluator {
  readonly values: Float64Array;
  /** The values of `slot` leaves, for the caller to fill. */
  readonly slots: number[] = [];
  private readonly setUp: Tape;
  private readonly byLevel: Tape[];
  /** The id of each stock that is read, then its cell, in turn. */
  private readonly stocks: Int32Array;
  private readonly initial: Float64Array;
  private inputs: Float64Array = new Float64Array();
  private from = 0;
  private to = 0;
  private time = 0;

  /** `roots` are the nodes that the caller will read. */
  constructor(
    private readonly system: System,
    roots: Iterable<Node>,
  ) {
    this.values = new Float64Array(system.graph.size);
    this.initial = new Float64Array(system.cells.length);
    const timing = system.pulses.flatMap(({ start, duration }) => [start, duration]);
    const setUp = dependencies([...system.initial, ...timing]);
    const nodes = dependencies(roots);
    for (const node of [...setUp, ...nodes])
      if (node.kind === "constant") this.values[node.id] = node.value;
    const isStock = (node: Node): node is Leaf => node.kind === "leaf" && node.source === "stock";
    this.stocks = Int32Array.from(nodes.filter(isStock).flatMap(({ id, index }) => [id, index]));
    this.setUp = new Tape(setUp);
    this.byLevel = Object.values(Level).map(
      (level) => new Tape(nodes.filter((node) => node.level === level && !isStock(node))),
    );
  }

  /** Takes a run's inputs and writes its declared initial state into `state`. */
  load(inputs: Float64Array, state: Float64Array): void {
    const { system, values } = this;
    this.inputs = inputs;
    this.evaluate(this.setUp);
    for (const { start, duration } of system.pulses)
      checkPulse(values[start.id], values[duration.id]);
    for (const cell of system.cells)
      state[cell.index] = checkInitial(cell, values[system.initial[cell.index].id]);
  }

  /** Starts the run from `state`, which the caller may have changed since `load`. */
  begin(state: Float64Array): void {
    this.initial.set(state.subarray(0, this.initial.length));
    this.evaluate(this.byLevel[Level.run]);
  }

  /** Enters a step, over which stepwise series are constant and pulses take their mean. */
  enter(from: number, to: number): void {
    this.from = from;
    this.to = to;
    this.evaluate(this.byLevel[Level.step]);
  }

  /** Works out everything else, at a time within the step. */
  at(time: number, state: Float64Array): void {
    const { stocks, values } = this;
    this.time = time;
    for (let at = 0; at < stocks.length; at += 2) values[stocks[at]] = state[stocks[at + 1]];
    this.evaluate(this.byLevel[Level.time]);
    this.evaluate(this.byLevel[Level.state]);
  }

  private evaluate(tape: Tape): void {
    for (const leaf of tape.leaves) this.values[leaf.id] = this.read(leaf);
    tape.play(this.values);
  }

  private read({ source, index }: Leaf): number {
    switch (source) {
      case "parameter":
        return this.inputs[index];
      case "initial":
        return this.initial[index];
      case "linear":
        return this.interpolate(this.system.series[index]);
      case "held":
        return this.hold(this.system.series[index]);
      case "pulse":
        return this.pulse(index);
      default:
        return this.slots[index];
    }
  }

  private interpolate({ offset, points, every }: Series): number {
    const place = this.time / every;
    const before = Math.min(Math.floor(place), points - 1);
    const value = this.inputs[offset + before];
    return (
      value + (place - before) * (this.inputs[offset + Math.min(before + 1, points - 1)] - value)
    );
  }

  private hold({ offset, points, every }: Series): number {
    return this.inputs[offset + Math.min(Math.floor(this.from / every), points - 1)];
  }

  private pulse(index: number): number {
    const pulse = this.system.pulses[index];
    const start = this.values[pulse.start.id];
    const duration = this.values[pulse.duration.id];
    const overlap = Math.min(this.to, start + duration) - Math.max(this.from, start);
    return overlap > 0 ? overlap / ((this.to - this.from) * duration) : 0;
  }
}
