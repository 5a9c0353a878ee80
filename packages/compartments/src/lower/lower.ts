import { checkDistinct, checkWhole, MAX_DAYS, unknownName, within } from "../checks.js";
import type { Declaration } from "../declare/declaration.js";
import { FlowBuilder } from "./flows.js";
import { Graph, type Node } from "./graph.js";
import type { Scope } from "./force.js";
import { Layout } from "./layout.js";
import { lowerOutput } from "./outputs.js";
import { Quantities } from "./quantities.js";
import type { Column, Output, System } from "./system.js";

/** The most input and output values in one run: 400 MB of them. */
const MAX_VALUES = 50_000_000;

/** Resolves a declaration into the intermediate form, keeping the named outputs (default: all). */
export function lower(declaration: Declaration, days: number, wanted?: readonly string[]): System {
  checkWhole("The number of days", days, 0, MAX_DAYS);
  const graph = new Graph();
  const layout = new Layout(declaration);
  const quantities = new Quantities(graph, layout, declaration.inputs, days);
  const scope = { graph, layout, quantities };
  const { flows, pulses, infectious, spreaders, counted } = lowerFlows(scope, declaration);
  const outputs: Output[] = [];
  const columns: Column[] = [];
  for (const output of chooseOutputs(declaration, wanted)) {
    within(`output "${output.name}"`, () => {
      checkDistinct("stratification", output.by ?? []);
      const strata = layout.positions(output.by ?? []).map((position) => layout.names(position));
      const stratified = output.by !== undefined;
      outputs.push({ name: output.name, stratified, firstColumn: columns.length, strata });
      columns.push(...lowerOutput(scope, counted, output));
    });
  }
  const { inputs, inputLength, series } = quantities;
  const values = inputLength + columns.length * (days + 1);
  if (values > MAX_VALUES) {
    throw new RangeError(
      `A run would hold ${values} input and output values; the limit is ${MAX_VALUES}. Use fewer days, or fewer strata in series and outputs.`,
    );
  }
  const initial = lowerInitial(scope, declaration);
  const { cells } = layout;
  return {
    days,
    graph,
    cells,
    initial,
    flows,
    infectious,
    spreaders: [...spreaders],
    inputs,
    inputLength,
    series,
    pulses,
    outputs,
    columns,
  };
}

function lowerFlows(scope: Scope, { flows, adjustments }: Declaration): FlowBuilder {
  const builder = new FlowBuilder(scope);
  for (const flow of flows)
    within(`${flow.kind} "${flow.name}"`, () => builder.add(flow, adjustments));
  for (const { flow } of adjustments) {
    if (!builder.counted.has(flow)) throw unknownName("flow", flow, builder.counted.keys());
  }
  return builder;
}

function lowerInitial({ graph, layout, quantities }: Scope, declaration: Declaration): Node[] {
  const initial = layout.cells.map(() => graph.zero);
  for (const { compartment, people, where } of declaration.initial) {
    within(`the initial state of "${compartment}"`, () => {
      const matches = layout.matcher(where);
      const cells = layout
        .cellsOf(layout.stagesOf(compartment)[0])
        .filter((cell) => matches(cell.position));
      if (cells.length === 0) throw new Error("It does not have the strata asked for.");
      for (const { index, position } of cells) {
        const added = quantities.fixed("It", people, { own: position });
        initial[index] = graph.apply("add", initial[index], added);
      }
    });
  }
  return initial;
}

function chooseOutputs(
  { outputs }: Declaration,
  wanted?: readonly string[],
): Declaration["outputs"] {
  const names = outputs.map((output) => output.name);
  for (const name of wanted ?? [])
    if (!names.includes(name)) throw unknownName("output", name, names);
  return outputs.filter((output) => wanted?.includes(output.name) ?? true);
}
