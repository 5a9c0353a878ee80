import { randomNormal } from "d3-random";
import type { Random } from "./generator.js";

/** Gives `size` standard normal draws at each call, in one array that it reuses. */
export function standardNormals(random: Random, size: number): () => Float64Array {
  const normal = randomNormal.source(random)();
  const draws = new Float64Array(size);
  return () => {
    for (let i = 0; i < size; i++) draws[i] = normal();
    return draws;
  };
}
