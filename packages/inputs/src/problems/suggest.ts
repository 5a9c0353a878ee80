import { distance } from "fastest-levenshtein";
import { nameKey } from "../text/names.js";

/** Up to `most` (default 3) candidates that a misspelt or shortened word may have meant, best first. */
export function suggest(word: string, candidates: Iterable<string>, most = 3): string[] {
  const key = nameKey(word);
  const scored = [...new Set(candidates)]
    .map((candidate) => ({ candidate, cost: editCost(key, nameKey(candidate)) }))
    .filter(({ cost }) => cost <= Math.max(1, Math.floor(key.length / 3)))
    .sort((a, b) => a.cost - b.cost);
  return scored
    .filter(({ cost }) => cost <= scored[0].cost + 0.5)
    .slice(0, most)
    .map(({ candidate }) => candidate);
}

/** `Did you mean "x"?`, or an empty string when no candidate is close. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const close = suggest(word, candidates).map((candidate) => `"${candidate}"`);
  return close.length > 0 ? `Did you mean ${close.join(" or ")}?` : "";
}

function editCost(word: string, candidate: string): number {
  const edits = distance(word, candidate);
  const swapped = edits === 2 && [...word].sort().join() === [...candidate].sort().join();
  if (swapped) return 0.9;
  const [shorter, longer] = word.length < candidate.length ? [word, candidate] : [candidate, word];
  return shorter.length >= 4 && longer.includes(shorter) ? Math.min(edits, 1) : edits;
}
