import { compile, type Solver, type UnsolvableError } from "@epistrata/compartments";
import type { Outputs } from "../outline.js";
import { hasNaN, notANumber, repeat } from "../parameters/inputs.js";
import type { State, Variable } from "../parameters/variable.js";
import type { Variables } from "../parameters/variables.js";
import type { BayesianModelSpec } from "../spec/spec.js";

/** Runs to solve, and what to do with each. States and outputs are reused afterwards. */
export interface Batch<Item, Result> {
  readonly items: readonly Item[];
  readonly prepare: (item: Item, state: State) => void;
  readonly read: (outputs: Outputs, state: State, item: Item) => Result;
  /** Default: the failure is thrown. */
  readonly failed?: (failure: UnsolvableError, item: Item) => Result;
  /** Whether the other runs are likely to begin as the first does. */
  readonly keepsFirst?: boolean;
}

interface Compiled {
  readonly solver: Solver<Record<string, unknown>, Outputs>;
  readonly states: readonly State[];
}

/** Feeds the solver's lanes. The model is compiled when first needed, for these outputs alone. */
export class Simulator {
  private compiled?: Compiled;
  private readonly inputs: readonly Variable[];

  constructor(
    private readonly variables: Variables,
    private readonly options: BayesianModelSpec["solver"],
    private readonly outputs: readonly string[],
  ) {
    this.inputs = [...variables.inputs.keys()].map((name) => variables.find(name, []));
  }

  run<Item, Result>({ items, prepare, read, failed, keepsFirst }: Batch<Item, Result>): Result[] {
    const { solver, states } = (this.compiled ??= this.compile());
    const results = new Array<Result>(items.length);
    const fail = (failure: UnsolvableError, i: number): Result => {
      if (!failed) throw failure;
      return failed(failure, items[i]);
    };
    if (keepsFirst) solver.keepNext();
    for (let next = 0; next < items.length;) {
      const loaded: number[] = [];
      for (; next < items.length && loaded.length < states.length; next++) {
        const lane = loaded.length;
        prepare(items[next], states[lane]);
        const unset = this.load(states[lane], solver.lanes[lane].inputs);
        if (unset) results[next] = fail(notANumber(unset), next);
        else loaded.push(next);
      }
      if (loaded.length > 0) solver.trySolve(loaded.length);
      loaded.forEach((i, lane) => {
        const { failure, outputs } = solver.lanes[lane];
        results[i] = failure ? fail(failure, i) : read(outputs, states[lane], items[i]);
      });
    }
    return results;
  }

  /** The share of one item's run that the solver could take over from the other's. It solves nothing. */
  sharedPart<Item>(pair: readonly [Item, Item], prepare: Batch<Item, never>["prepare"]): number {
    const { solver, states } = (this.compiled ??= this.compile());
    pair.forEach((item, lane) => {
      prepare(item, states[lane]);
      this.load(states[lane], solver.lanes[lane].inputs);
    });
    return solver.sharedDays() / Math.max(1, solver.days);
  }

  private compile(): Compiled {
    const { variables, options, outputs, inputs } = this;
    const { declaration } = variables.outline.model;
    const solver = compile<Record<string, unknown>, Outputs>(
      { declaration },
      { ...options, days: variables.days, outputs },
    );
    // A state holds the lane's own arrays wherever they fit, so that nothing is copied.
    const states = solver.lanes.map((lane) =>
      variables.all.map((variable) => {
        const { name, initial, varies } = variable;
        if (!inputs.includes(variable)) return initial.slice();
        if (!varies && hasNaN(initial)) throw notANumber(variable);
        const own = repeat(variable, initial, lane.inputs[name]);
        return own.length === initial.length ? own : initial.slice();
      }),
    );
    return { solver, states };
  }

  /** Completes a lane's inputs, and stops at one that holds NaN. */
  private load(state: State, lane: Readonly<Record<string, Float64Array>>): Variable | undefined {
    for (const variable of this.inputs) {
      const [values, into] = [state[variable.index], lane[variable.name]];
      if (this.variables.mayDiffer(variable, state) && hasNaN(values)) return variable;
      if (values !== into) repeat(variable, values, into);
    }
    return undefined;
  }
}
