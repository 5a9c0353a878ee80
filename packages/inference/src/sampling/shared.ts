import type { Posterior } from "../target/posterior.js";
import { Mixture } from "./mixture.js";
import type { Round } from "./round.js";
import { surrogateProposers } from "./surrogate-proposal.js";

/** What all the chains of a round can share. It holds nothing of any one of them. */
export interface Shared {
  readonly modes?: Mixture;
  readonly surrogate?: ReturnType<typeof surrogateProposers>;
}

/** A thread has several tasks of a round, and each mode's network is costly to set up. */
const latest = new WeakMap<Posterior, { readonly source: unknown; readonly shared: Shared }>();

export function share(posterior: Posterior, { components, guide, rungs }: Round): Shared {
  const { covariance } = rungs[0];
  const source = [guide, components, covariance];
  const known = latest.get(posterior);
  if (known && isSameData(known.source, source)) return known.shared;

  const modes = components.length > 0 ? new Mixture(components) : undefined;
  if (!guide) return { modes };
  const mixture = modes ?? new Mixture([{ centre: guide.surrogate.frame.centre, covariance }]);
  const shared = { modes, surrogate: surrogateProposers(guide, mixture, posterior.axes) };
  latest.set(posterior, { source, shared });
  return shared;
}

// Tasks cross to a thread as copies.
function isSameData(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (!(a instanceof Object && b instanceof Object)) return false;
  if (isList(a) && isList(b))
    return a.length === b.length && a.every((each, i) => isSameData(each, b[i]));
  return isSameData(Object.entries(a), Object.entries(b));
}

function isList(value: object): value is readonly unknown[] {
  return "length" in value;
}
