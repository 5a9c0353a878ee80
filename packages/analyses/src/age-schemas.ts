// How ages are written in the configuration of every analysis.
import { z } from "zod";

/** Lower edges in whole years, from 0. */
export const ageBands = z
  .array(z.int().min(0).max(120))
  .min(1)
  .refine((edges) => edges[0] === 0 && edges.every((edge, i) => i === 0 || edge > edges[i - 1]), {
    error: "must be the bands' lower edges, rising from 0, as in [0, 15, 65]",
  });

/** A value for each age band, the last open. It is averaged into the model's bands. */
export interface AgeValues {
  ageBands: number[];
  values: number[];
}

/** The schema of {@link AgeValues} whose values each satisfy `value`. */
export function byAge(value: z.ZodNumber): z.ZodType<AgeValues, AgeValues> {
  return z
    .strictObject({ ageBands, values: z.array(value) })
    .refine((given) => given.values.length === given.ageBands.length, {
      path: ["values"],
      error: "must have one value for each of ageBands",
    });
}
