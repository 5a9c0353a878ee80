import { z } from "zod";

/** The keys of a config that say where the data are. */
export const ownDataShape = {
  country: z.unknown().optional(),
  inputs: z.unknown().optional(),
  scenarios: z.unknown().optional(),
};
