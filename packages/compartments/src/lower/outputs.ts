import { asList, checkChoice, unknownName } from "../checks.js";
import type * as Declared from "../declare/declaration.js";
import type { CountedFlow } from "./flows.js";
import type { Scope } from "./force.js";
import type { Node } from "./graph.js";
import type { Context } from "./quantities.js";
import { type Column, traffic } from "./system.js";

/** One column for each combination of the output's strata. */
export function lowerOutput(
  scope: Scope,
  counted: ReadonlyMap<string, readonly CountedFlow[]>,
  output: Declared.Output,
): Column[] {
  const { graph, layout } = scope;
  if ("stock" in output === "flow" in output) throw new Error("Give either `flow` or `stock`.");
  if ("stock" in output) {
    const cells = layout
      .cellsOf(output.stock)
      .map(({ index, position }) => ({ index, context: { own: position } }));
    return group(scope, output, cells).map((members) => ({
      kind: "value",
      value: graph.weightedSum(
        members.map(({ weight, index }) => [weight, graph.leaf("stock", index)]),
      ),
    }));
  }
  const measure = checkChoice("measure", output.measure ?? "daily", [
    "daily",
    "cumulative",
    "rate",
  ]);
  const flows = asList(output.flow).flatMap((name) => {
    const found = counted.get(name);
    if (!found) throw unknownName("flow", name, counted.keys());
    return found;
  });
  return group(scope, output, flows).map((members) => {
    const terms = members.filter(
      ({ flow, weight }) => flow.rate !== graph.zero && weight !== graph.zero,
    );
    if (measure !== "rate") return { kind: measure, terms };
    const value = graph.weightedSum(
      terms.map(({ flow, weight }) => [weight, traffic(graph, flow)]),
    );
    return { kind: "value", value };
  });
}

function group<Member extends { readonly context: Context }>(
  { layout, quantities }: Scope,
  { by = [], where, weight = 1 }: Declared.Output,
  members: readonly Member[],
): (Member & { weight: Node })[][] {
  const matches = layout.matcher(where);
  const chosen = members.filter(({ context }) => matches(context.own));
  if (chosen.length === 0) throw new Error("No compartment has the strata that it asks for.");
  const groups = layout.positions(by).map((): (Member & { weight: Node })[] => []);
  for (const member of chosen) {
    groups[layout.rank(by, member.context.own)].push({
      ...member,
      weight: quantities.node(weight, member.context),
    });
  }
  return groups;
}
