import { dependencies, type Leaf, Level, type Node, operate } from "../lower/graph.js";
import type { Series, System } from "../lower/system.js";
import { checkInitial, checkPulse } from "../solve/failures.js";

/** Works out nodes of a system's graph one by one, into `values` by node id. */
export class Evaluator {
  readonly values: Float64Array;
  private readonly setUp: Node[];
  private readonly byLevel: Node[][] = [[], [], [], [], []];
  private readonly initial: Float64Array;
  private inputs: Float64Array = new Float64Array();
  private state: Float64Array = new Float64Array();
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
    this.setUp = dependencies([...system.initial, ...timing]);
    for (const node of dependencies(roots)) this.byLevel[node.level].push(node);
    this.evaluate(this.byLevel[Level.constant]);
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
    this.time = time;
    this.state = state;
    this.evaluate(this.byLevel[Level.time]);
    this.evaluate(this.byLevel[Level.state]);
  }

  private evaluate(nodes: readonly Node[]): void {
    const { values } = this;
    for (const node of nodes) {
      if (node.kind === "operation") {
        values[node.id] = operate(node.operator, values[node.left.id], values[node.right.id]);
      } else {
        values[node.id] = node.kind === "constant" ? node.value : this.read(node);
      }
    }
  }

  private read({ source, index }: Leaf): number {
    switch (source) {
      case "stock":
        return this.state[index];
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
      case "slot":
        throw new Error("Slots belong to the generated kernel.");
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
