import { rollup, sum } from "d3-array";

/**
 * A weight for each participant that gives each group its target share, such as `{ weekday: 5, weekend: 2 }`.
 * Participants whose group is `null` keep a weight of 1, and the weights average 1.
 */
export function poststratify<Group extends string>(
  groups: readonly (Group | null)[],
  targets: Readonly<Record<Group, number>>,
): number[] {
  const known = groups.filter((group) => group !== null);
  const sizes = rollup(
    known,
    (members) => members.length,
    (group) => group,
  );
  for (const group of sizes.keys()) {
    if (!(targets[group] > 0 && Number.isFinite(targets[group]))) {
      throw new RangeError(
        `The target for "${group}" is ${targets[group]}; expected a finite number above 0.`,
      );
    }
  }
  // A group with no participants cannot be weighted up, so the others share its place.
  const total = sum(sizes.keys(), (group) => targets[group]);
  return groups.map((group) =>
    group === null ? 1 : ((targets[group] / total) * known.length) / (sizes.get(group) ?? NaN),
  );
}
