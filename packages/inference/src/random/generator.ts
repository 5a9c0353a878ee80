import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";
import { check } from "../checks.js";

/** A source of uniform numbers in [0, 1). */
export type Random = () => number;

/**
 * A seeded generator. Each list of `stream` labels gives an independent sequence, so that work
 * draws the same numbers wherever and in whatever order it runs: `createRandom(seed, "run", 17)`.
 */
export function createRandom(seed: number, ...stream: readonly (number | string)[]): Random {
  check(Number.isSafeInteger(seed), "The seed", seed, "a whole number");
  const key = JSON.stringify([seed, ...stream]);
  const generator = xoroshiro128plusFromState([1, 2, 3, 4].map((word) => hash(key, word)));
  return () => uniformFloat64(generator);
}

// Xoroshiro starts badly from similar states, so each of its words is a hash of the whole key.
function hash(key: string, salt: number): number {
  let state = scramble(salt);
  for (let i = 0; i < key.length; i++) state = scramble(state + key.charCodeAt(i)) + salt;
  return scramble(state);
}

// MurmurHash3's finaliser.
function scramble(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}
