import {
  checkChoice,
  checkPositive,
  checkWhole,
  MAX_DAYS,
  unknownName,
  within,
} from "../checks.js";
import type * as Declared from "../declare/declaration.js";
import { flatten, type Formula, type Term } from "../declare/quantity.js";
import { append, type Graph, Level, type Node } from "./graph.js";
import { type Layout, stratumAt } from "./layout.js";
import type { Input, Position, Series } from "./system.js";

/** The strata at which a quantity is read. */
export interface Context {
  /** For a stratification listed once. */
  readonly own: Position;
  /** For one listed twice. */
  readonly pair?: readonly [row: Position, column: Position];
}

type Recipe<Kind> = Extract<Formula["recipe"], { kind: Kind }>;

/** Lays out a model's inputs, and turns its quantities into nodes. */
export class Quantities {
  readonly inputs: Input[] = [];
  readonly series: Series[] = [];
  inputLength = 0;
  private readonly readers = new Map<string, (context: Context) => Node>();
  private readonly headcounts = new Map<string, Map<number, Node>>();

  constructor(
    private readonly graph: Graph,
    private readonly layout: Layout,
    inputs: readonly Declared.Input[],
    days: number,
  ) {
    for (const input of inputs)
      within(`${input.kind} "${input.name}"`, () => this.add(input, days));
  }

  node(term: Term, context: Context): Node {
    if (typeof term === "number") {
      if (!Number.isFinite(term)) throw new RangeError(`${term} is not a finite number.`);
      return this.graph.constant(term);
    }
    if (typeof term === "string") {
      const read = this.readers.get(term);
      if (!read) throw unknownName("parameter or series", term, this.readers.keys());
      return read(context);
    }
    const recipe = (term as Formula | undefined)?.recipe;
    switch (recipe?.kind) {
      case "operation":
        return this.operation(recipe, context);
      case "byStratum":
        return this.node(this.choose(recipe, context), context);
      case "table":
        return this.node(this.lookUp(recipe, context), context);
      case "people":
        return this.headcount(recipe.compartments, recipe.by, context.own);
      default:
        throw new TypeError(`Expected a number, a name or a formula, not ${JSON.stringify(term)}.`);
    }
  }

  /** A quantity as a list of factors, for the caller to multiply with its own. */
  factors(term: Term, context: Context): Node[] {
    const recipe = typeof term === "object" ? term.recipe : undefined;
    return recipe?.kind === "operation" && recipe.operation === "multiply"
      ? recipe.operands.flatMap((operand) => this.factors(operand, context))
      : [this.node(term, context)];
  }

  /** A quantity that must be known before the run starts. */
  fixed(what: string, term: Term, context: Context): Node {
    const node = this.node(term, context);
    if (node.level <= Level.run) return node;
    throw new Error(`${what} may use numbers and parameters, but not series or people().`);
  }

  /** The people in some compartments who share the strata `by` with `position`. */
  headcount(
    compartments: readonly string[] | undefined,
    by: readonly string[],
    position: Position,
    source: "stock" | "initial" = "stock",
  ): Node {
    const key = JSON.stringify([compartments, by, source]);
    let totals = this.headcounts.get(key);
    if (!totals) {
      const groups = new Map<number, Node[]>();
      for (const cell of this.layout.cellsOf(compartments)) {
        if (!by.every((name) => name in cell.position)) continue;
        append(groups, this.layout.rank(by, cell.position), this.graph.leaf(source, cell.index));
      }
      totals = new Map([...groups].map(([rank, cells]) => [rank, this.graph.sum(cells)]));
      this.headcounts.set(key, totals);
    }
    return totals.get(this.layout.rank(by, position)) ?? this.graph.zero;
  }

  private operation({ operation, operands }: Recipe<"operation">, context: Context): Node {
    const { graph } = this;
    if (operation === "multiply")
      return graph.product(operands.flatMap((each) => this.factors(each, context)));
    const nodes = operands.map((operand) => this.node(operand, context));
    return operation === "subtract" || operation === "divide"
      ? graph.apply(operation, nodes[0], nodes[1])
      : graph.fold(operation, nodes, graph.zero);
  }

  private choose({ by, values }: Recipe<"byStratum">, context: Context): Term {
    const strata = this.layout.strataOf(by);
    const index = stratumAt(context.own, by);
    if (Array.isArray(values)) {
      this.checkLength("byStratum", [by], values.length);
      return (values as readonly Term[])[index];
    }
    for (const name of Object.keys(values)) this.layout.stratum(by, name);
    if (Object.hasOwn(values, strata[index]))
      return (values as Record<string, Term>)[strata[index]];
    throw new Error(`byStratum has no value for the ${by} stratum "${strata[index]}".`);
  }

  private lookUp({ by, values }: Recipe<"table">, context: Context): number {
    this.checkLength("A table", by, values.length);
    return values[this.rank(by, context)];
  }

  private checkLength(what: string, by: readonly string[], length: number): void {
    const expected = this.layout.count(by);
    if (length === expected) return;
    throw new RangeError(`${what} by ${by.join(" and ")} needs ${expected} values, not ${length}.`);
  }

  private rank(by: readonly string[], { own, pair }: Context): number {
    return by.reduce((rank, name, place) => {
      const first = by.indexOf(name);
      let position = own;
      if (first !== by.lastIndexOf(name)) {
        if (!pair)
          throw new Error(`A matrix by "${name}" can be used only in mixing or in a flow's rate.`);
        position = pair[place === first ? 0 : 1];
      }
      return rank * this.layout.strataOf(name).length + stratumAt(position, name);
    }, 0);
  }

  private add(input: Declared.Input, days: number): void {
    const { name, by = [], every = 1 } = input;
    const offset = this.inputLength;
    const strata = this.layout.count(by);
    const sizes = by.map((each) => `${this.layout.strataOf(each).length} ${each}`);
    let points = 1;
    if (input.kind === "parameter") {
      this.readers.set(name, (context) =>
        this.graph.leaf("parameter", offset + this.rank(by, context)),
      );
    } else {
      const held =
        checkChoice("interpolation", input.interpolation ?? "linear", ["linear", "step"]) ===
        "step";
      if (held) checkWhole("For a stepwise series, `every`", every, 1, MAX_DAYS);
      // The allowance stops 3 / 0.1 from rounding up to 31 intervals.
      points = Math.ceil(days / checkPositive("`every`", every) - 1e-9) + 1;
      sizes.push(`${points} times, every ${every} days from day 0`);
      const first = this.series.length;
      for (let rank = 0; rank < strata; rank++) {
        this.series.push({ offset: offset + rank * points, points, every });
      }
      this.readers.set(name, (context) =>
        this.graph.leaf(held ? "held" : "linear", first + this.rank(by, context)),
      );
    }
    const length = strata * points;
    const fallback = input.default === undefined ? undefined : flatten(input.default);
    this.inputs.push({ name, offset, length, shape: sizes.join(" x "), default: fallback });
    this.inputLength += length;
  }
}
