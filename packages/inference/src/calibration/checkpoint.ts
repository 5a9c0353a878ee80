import type { Outline } from "../target/posterior.js";
import { NO_REFUSALS } from "../target/refusals.js";
import { axesOf } from "../target/space.js";
import { fromFormat1 } from "./migrate.js";
import type { Checkpoint } from "./options.js";
import { searchStands } from "./search-plan.js";
import type { Settings } from "./settings.js";
import type { Snapshot } from "./state.js";

const FORMAT_VERSION = 2;

export function emptySnapshot(outline: Outline, settings: Settings): Snapshot {
  return {
    formatVersion: FORMAT_VERSION,
    evaluations: 0,
    refused: NO_REFUSALS,
    outline,
    settings,
    search: { optima: [], modes: null },
    sampling: null,
  };
}

/** The state to go on from. Refuses a checkpoint of a later format, or other target or settings. */
export function restore(checkpoint: Checkpoint, outline: Outline, settings: Settings): Snapshot {
  const stored = read(checkpoint, settings);
  const { maxEvaluations, fewestDraws } = settings;
  // Format 1 sampled even a piled prior on the linear scale, and its positions are of no use now.
  const outdated =
    checkpoint.formatVersion === 1 &&
    axesOf(outline.parameters).some(({ piledOn }) => piledOn.length > 0);
  const changed = [
    ...changedKeys(outdated ? withScalesOf(outline, stored.outline) : stored.outline, outline),
    ...changedKeys({ ...stored.settings, maxEvaluations, fewestDraws }, settings),
  ];
  if (changed.length > 0) {
    throw new Error(
      `The checkpoint was made with different ${changed.join(", ")}. Restore that, or start again without it.`,
    );
  }
  // Chains cannot make up for a mode that a shorter search missed, so they go with it.
  const searchAgain = maxEvaluations > stored.evaluations && !searchStands(stored, maxEvaluations);
  const rescaled = canonical(stored.outline) !== canonical(outline);
  return searchAgain || rescaled ? emptySnapshot(outline, settings) : { ...stored, settings };
}

function withScalesOf({ parameters }: Outline, stored: Outline): Outline {
  const rescaled = stored.parameters.map((each, i) => ({ ...each, scale: parameters[i]?.scale }));
  return { ...stored, parameters: rescaled };
}

function read(checkpoint: Checkpoint, settings: Settings): Snapshot {
  if (checkpoint.formatVersion > FORMAT_VERSION) {
    throw new Error(
      `The checkpoint has format ${checkpoint.formatVersion}, and this release reads up to ${FORMAT_VERSION}. Update to resume it.`,
    );
  }
  let cause: unknown;
  try {
    const snapshot =
      checkpoint.formatVersion === 1 ? fromFormat1(checkpoint, settings) : (checkpoint as Snapshot);
    if (isWhole(snapshot)) return snapshot;
  } catch (error) {
    cause = error;
  }
  throw new Error("The checkpoint is damaged. Start again without it.", { cause });
}

function isWhole(snapshot: Partial<Snapshot>): boolean {
  const { formatVersion, evaluations, refused, outline, settings, search, sampling } = snapshot;
  if (formatVersion !== FORMAT_VERSION || !Number.isSafeInteger(evaluations)) return false;
  if (!refused || !outline || !settings || !Array.isArray(search?.optima)) return false;
  if (sampling === null) return true;
  return (
    Array.isArray(search.modes) &&
    sampling?.chains?.length === settings.chains &&
    sampling.rungs?.length === settings.powers?.length &&
    sampling.draws?.length === sampling.rungs?.length
  );
}

function changedKeys<Value extends object>(before: Value, now: Value): string[] {
  const keys = Object.keys({ ...before, ...now }) as (keyof Value & string)[];
  return keys.filter((key) => canonical(before[key]) !== canonical(now[key]));
}

// JSON with sorted keys, since whoever stores a checkpoint may reorder them.
function canonical(value: unknown): string {
  return JSON.stringify(value, (_, part: unknown) =>
    part && typeof part === "object" && !Array.isArray(part)
      ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)))
      : part,
  );
}
