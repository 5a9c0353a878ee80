import { asList } from "../checks.js";
import type * as Declared from "../declare/declaration.js";
import { STRAIN } from "../declare/declaration.js";
import type { Term } from "../declare/quantity.js";
import { Force, type Scope } from "./force.js";
import type { Node } from "./graph.js";
import type { Context } from "./quantities.js";
import { type Cell, type Flow, OUTSIDE, type Position, type Pulse } from "./system.js";

/** A flow as outputs see it, with the strata that it is counted under. */
export interface CountedFlow {
  readonly flow: Flow;
  readonly context: Context;
}

type Kind<Name> = Extract<Declared.Flow, { kind: Name }>;

/** Expands declared flows into one flow for each pair of cells. */
export class FlowBuilder {
  readonly flows: Flow[] = [];
  readonly pulses: Pulse[] = [];
  readonly infectious = new Set<number>();
  readonly spreaders = new Set<Node>();
  readonly counted = new Map<string, CountedFlow[]>();
  private current: CountedFlow[] = [];
  private adjustments: { factor: Term; applies: (position: Position) => boolean }[] = [];

  constructor(private readonly scope: Scope) {}

  add(flow: Declared.Flow, adjustments: Declared.Declaration["adjustments"]): void {
    this.current = [];
    this.counted.set(flow.name, this.current);
    this.adjustments = adjustments
      .filter((adjustment) => adjustment.flow === flow.name)
      .map(({ factor, where }) => ({ factor, applies: this.scope.layout.matcher(where) }));
    this.expand(flow);
    // With a single age band nobody ages, which is no mistake.
    const isIdle = flow.kind === "ageing" && this.scope.layout.count([flow.by]) === 1;
    if (this.current.length === 0 && !isIdle)
      throw new Error("No compartment has the strata that it asks for.");
  }

  private expand(flow: Declared.Flow): void {
    switch (flow.kind) {
      case "transition":
        return this.transition(flow);
      case "infection":
        return this.infection(flow);
      case "importation":
        return this.importation(flow);
      case "death":
        return this.death(flow);
      case "ageing":
        return this.ageing(flow);
      case "move":
        return this.move(flow);
    }
  }

  private transition(flow: Kind<"transition">): void {
    const { graph, layout } = this.scope;
    for (const name of asList(flow.from)) {
      const stages = layout.stagesOf(name);
      const speed = graph.constant(stages.length);
      for (const from of this.select(name, flow.where)) {
        const next = stages.at(stages.indexOf(from.stage) + 1);
        for (const to of this.destinations(flow, from, [])) {
          const context = between(from, to);
          const rate = this.rate([flow.rate, flow.split ?? 1], context, speed);
          // Only those who leave a chain are counted, not their progress along it.
          if (next) this.keep(link(from, layout.cellAt(next, from.position), rate));
          else this.count(link(from, to, rate), context);
        }
      }
    }
  }

  private infection(flow: Kind<"infection">): void {
    const force = new Force(this.scope, flow);
    for (const [, cell] of force.sources) this.infectious.add(cell.index);
    for (const from of this.select(flow.from, flow.where)) {
      for (const to of this.destinations(flow, from, [STRAIN])) {
        const { own, pair } = between(from, to);
        if (STRAIN in own && !(STRAIN in to.position)) {
          throw new Error(`"${flow.to}" must be stratified by strain, as its source is.`);
        }
        const context = {
          own: STRAIN in own ? { ...own, [STRAIN]: to.position[STRAIN] } : own,
          pair,
        };
        const rate = this.rate([flow.rate, flow.split ?? 1], context, force.at(context.own));
        this.count({ ...link(from, to, rate), isInfection: true }, context);
      }
    }
    for (const total of force.spreaders) this.spreaders.add(total);
  }

  private importation(flow: Kind<"importation">): void {
    const { graph, layout, quantities } = this.scope;
    if ("rate" in flow && ("people" in flow || "start" in flow || "duration" in flow)) {
      throw new Error("Give either `rate`, or `people` with `start` and `duration`.");
    }
    for (const to of this.select(layout.stagesOf(flow.to)[0], flow.where)) {
      const context = { own: to.position };
      if ("rate" in flow) {
        this.count(link(undefined, to, this.rate([flow.rate], context)), context);
        continue;
      }
      quantities.fixed("A pulse's size", flow.people, context);
      const people = this.rate([flow.people], context);
      const index = this.pulse(
        quantities.fixed("A pulse's start", flow.start, context),
        quantities.fixed("A pulse's duration", flow.duration, context),
      );
      const rate = graph.multiply(people, graph.leaf("pulse", index));
      this.count({ ...link(undefined, to, rate), pulse: { index, people } }, context);
    }
  }

  private death(flow: Kind<"death">): void {
    for (const from of this.select(flow.from, flow.where)) {
      const context = { own: from.position };
      this.count(link(from, undefined, this.rate([flow.rate], context)), context);
    }
  }

  private ageing({ by, compartments, where, rate }: Kind<"ageing">): void {
    const last = this.scope.layout.strataOf(by).length - 1;
    for (const from of this.select(compartments, where)) {
      if (from.position[by] < last) this.shift(from, { [by]: from.position[by] + 1 }, rate);
    }
  }

  private move(flow: Kind<"move">): void {
    const target = this.scope.layout.position(flow.to);
    for (const from of this.select(flow.compartments, flow.from)) {
      if (Object.keys(target).every((by) => by in from.position))
        this.shift(from, target, flow.rate);
    }
  }

  private shift(from: Cell, target: Position, rate: Term): void {
    const to = this.scope.layout.cellAt(from.stage, { ...from.position, ...target });
    const context = between(from, to);
    if (to !== from) this.count(link(from, to, this.rate([rate], context)), context);
  }

  private select(names: string | readonly string[] | undefined, where?: Declared.Where): Cell[] {
    const matches = this.scope.layout.matcher(where);
    return this.scope.layout.cellsOf(names).filter((cell) => matches(cell.position));
  }

  /** People keep their strata, but for those in `into`, and can reach all of those in `open`. */
  private destinations(flow: Declared.Transition, from: Cell, open: readonly string[]): Cell[] {
    const { layout } = this.scope;
    const [stage] = layout.stagesOf(flow.to);
    const into = layout.position(flow.into);
    const stratifications = layout.stratificationsOf(stage);
    const foreign = Object.keys(into).find((by) => !stratifications.includes(by));
    if (foreign) throw new Error(`"${flow.to}" is not stratified by "${foreign}".`);
    const free = stratifications.filter(
      (by) => !(by in into) && (open.includes(by) || !(by in from.position)),
    );
    const undecided = free.find((by) => !open.includes(by));
    if (undecided && flow.split === undefined) {
      throw new Error(
        `"${flow.to}" is stratified by "${undecided}" and "${from.stage}" is not. Say where people go with \`split\` or \`into\`.`,
      );
    }
    return layout
      .positions(free)
      .map((position) => layout.cellAt(stage, { ...from.position, ...into, ...position }));
  }

  private rate(terms: readonly Term[], context: Context, ...more: Node[]): Node {
    const { graph, quantities } = this.scope;
    const adjustments = this.adjustments.filter(({ applies }) => applies(context.own));
    const all = [...terms, ...adjustments.map(({ factor }) => factor)];
    const factors = all.flatMap((term) => quantities.factors(term, context));
    const own = graph.product(factors);
    if (own.kind === "constant" && !(own.value >= 0 && own.value < Infinity)) {
      throw new RangeError(`A rate must be finite and not negative, but one is ${own.value}.`);
    }
    return graph.product([...factors, ...more]);
  }

  private pulse(start: Node, duration: Node): number {
    const index = this.pulses.findIndex(
      (each) => each.start === start && each.duration === duration,
    );
    return index >= 0 ? index : this.pulses.push({ start, duration }) - 1;
  }

  private keep(flow: Flow): void {
    if (flow.rate !== this.scope.graph.zero) this.flows.push(flow);
  }

  private count(flow: Flow, context: Context): void {
    this.keep(flow);
    this.current.push({ flow, context });
  }
}

function link(from: Cell | undefined, to: Cell | undefined, rate: Node): Flow {
  return { from: from?.index ?? OUTSIDE, to: to?.index ?? OUTSIDE, rate, isInfection: false };
}

function between(from: Cell, to: Cell): Required<Context> {
  return { own: { ...to.position, ...from.position }, pair: [from.position, to.position] };
}
