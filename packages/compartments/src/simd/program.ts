import { dependencies, Level, type Node } from "../lower/graph.js";
import type { System } from "../lower/system.js";
import { type StepControl, stepsNeeded } from "../solve/step-control.js";
import { type Addresses, padded, Register } from "./addresses.js";
import { writeDriver } from "./driver.js";
import type { Statement } from "./function-writer.js";
import { Leaves } from "./leaves.js";
import { Routines } from "./routines.js";
import { type Rewrite, rewriter, zeros } from "./specialise.js";
import type { Stage } from "./stage.js";
import { type Code, local, type Main, type Memory, ModuleBuilder, vector, VECTOR } from "./wasm.js";

/** What all the programs of a kernel share. */
export interface Kernel {
  readonly system: System;
  readonly stage: Stage;
  readonly control: StepControl;
  readonly addresses: Addresses;
  readonly memory: Memory;
}

/** The code for one phase, which leaves out its closed gates and empty cells. */
export interface Program {
  /** The live cells, in the order in which the state holds them. */
  readonly cells: readonly number[];
  /** Records and crosses the days from one up to another. Returns 0, or 4 x day + failed lanes. */
  readonly advance: Main;
}

export function compileProgram(
  kernel: Kernel,
  closed: readonly Node[],
  live: ReadonlySet<number>,
): Program {
  const { system, stage, addresses } = kernel;
  const cells = stage.order.filter((cell) => live.has(cell));
  const places = new Map(cells.map((cell, place) => [cell, place]));
  const routines = new Routines(addresses, new Leaves(system, addresses, places));
  const { forces, rewrite } = separateForces(kernel, routines, zeros(system, closed, live));
  const firstTotal = padded(cells.length);
  const changes = [
    ...cells.map((cell, place) => update(place, rewrite(stage.cells[cell]))),
    ...system.columns.flatMap(({ kind }, column) =>
      kind === "value" ? [] : update(firstTotal + column, rewrite(stage.totals[column])),
    ),
  ];
  const readings = [...chooseSteps(kernel, rewrite), ...records(system, rewrite, firstTotal)];
  const planned = {
    forces: routines.routine(1, forces),
    flows: routines.routine(3, changes),
    record: routines.routine(3, readings),
  };
  const module = new ModuleBuilder();
  const used = dependencies([...forces, ...changes, ...readings].map(({ value }) => value));
  const main = writeDriver(kernel, module, {
    perRun: routines.emit(routines.perRun, module),
    perStep: routines.emit(routines.perStep, module),
    perTime: routines.emit(routines.perTime, module),
    forces: routines.emit(planned.forces, module),
    flows: routines.emit(planned.flows, module),
    record: routines.emit(planned.record, module),
    cells: firstTotal,
    totals: padded(system.columns.findLastIndex(({ kind }) => kind !== "value") + 1),
    timeNeedsStep: used.some(mixesStepAndTime),
  });
  return { cells, advance: module.instantiate(main, kernel.memory) };
}

/** Forces are left in slots, so that choosing a day's steps and its first stage share them. */
function separateForces(
  { system: { graph }, stage }: Kernel,
  routines: Routines,
  empty: readonly [Node, Node][],
): { forces: Statement[]; rewrite: Rewrite } {
  const withZeros = rewriter(graph, empty);
  const forces: Statement[] = [];
  const slots = [...stage.forces].map((force): [Node, Node] => {
    const value = withZeros(force);
    if (value.level < Level.state) return [force, value];
    const slot = routines.allocate();
    forces.push(saveTo(slot, value));
    return [force, graph.leaf("slot", slot)];
  });
  return { forces, rewrite: rewriter(graph, [...empty, ...slots]) };
}

function chooseSteps({ system, control, addresses }: Kernel, rewrite: Rewrite): Statement[] {
  const slots = system.spreaders.map((_, index) => addresses.dayBefore + index * VECTOR);
  const steps = stepsNeeded(
    system,
    control,
    slots.map((slot) => system.graph.leaf("slot", slot)),
  );
  return [
    saveTo(Register.steps, rewrite(steps)),
    ...system.spreaders.map((total, index) => saveTo(slots[index], rewrite(total))),
  ];
}

function saveTo(address: number, value: Node): Statement {
  return { value, use: (code) => vector.store(address, code) };
}

/** With parameters (state read, base, result): result = base + change. */
function update(place: number, change: Node): Statement {
  const base = vector.load(place * VECTOR, local.get(1));
  return {
    value: change,
    use: (code) => vector.store(place * VECTOR, vector.add(base, code), local.get(2)),
  };
}

/** With parameters (state, and each lane's pointer to the day in its first column). */
function records(
  { columns, days, graph }: System,
  rewrite: Rewrite,
  firstTotal: number,
): Statement[] {
  return columns.map((column, index) => {
    const write = (value: Code): Code =>
      [0, 1].map((lane) =>
        vector.storeLane(8 * index * (days + 1), value, local.get(1 + lane), lane),
      );
    if (column.kind === "value") return { value: rewrite(column.value), use: write };
    const total = (firstTotal + index) * VECTOR;
    const restart = (zero: Code): Code =>
      column.kind === "daily" ? vector.store(total, zero, local.get(0)) : [];
    return {
      value: graph.zero,
      use: (zero) => [write(vector.load(total, local.get(0))), restart(zero)],
    };
  });
}

function mixesStepAndTime(node: Node): boolean {
  return (
    node.kind === "operation" &&
    node.level === Level.time &&
    (node.left.level === Level.step || node.right.level === Level.step)
  );
}
