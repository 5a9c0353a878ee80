import type { Graph, Node } from "../lower/graph.js";
import { OUTSIDE, type System } from "../lower/system.js";

export type Rewrite = (node: Node) => Node;

/**
 * Rebuilds expressions with some nodes replaced. No operation is reordered, so putting in zeros
 * that would have been computed anyway changes no bit of the result.
 */
export function rewriter(graph: Graph, replacements: Iterable<readonly [Node, Node]>): Rewrite {
  const done = new Map(replacements);
  const rewrite: Rewrite = (node) => {
    const known = done.get(node);
    if (known || node.kind !== "operation") return known ?? node;
    const rebuilt = graph.apply(node.operator, rewrite(node.left), rewrite(node.right));
    done.set(node, rebuilt);
    return rebuilt;
  };
  return rewrite;
}

/** The replacements that make closed gates and empty cells zero. */
export function zeros(
  { graph, cells }: System,
  closed: readonly Node[],
  live: ReadonlySet<number>,
): [Node, Node][] {
  const empty = cells
    .filter(({ index }) => !live.has(index))
    .map(({ index }) => graph.leaf("stock", index));
  return [...closed, ...empty].map((leaf) => [leaf, graph.zero]);
}

/** The cells that can come to hold people, from those that may already, while some gates are closed. */
export function reachable(
  system: System,
  closed: readonly Node[],
  occupied: Iterable<number>,
): Set<number> {
  const live = new Set(occupied);
  for (let before = -1; before !== live.size;) {
    before = live.size;
    // New cells can switch on a force of infection, so the rates are read again each round.
    const rewrite = rewriter(system.graph, zeros(system, closed, live));
    const open = system.flows.filter(
      ({ to, rate }) => to !== OUTSIDE && rewrite(rate) !== system.graph.zero,
    );
    for (let size = -1; size !== live.size;) {
      size = live.size;
      for (const { from, to } of open) if (from === OUTSIDE || live.has(from)) live.add(to);
    }
  }
  return live;
}
