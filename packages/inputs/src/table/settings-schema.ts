import { z } from "zod";

/** The table settings that a user may give beside a file's name, to embed in a configuration's schema. */
export const tableSettingsSchema = z.strictObject({
  encoding: z.string().optional(),
  delimiter: z.string().optional(),
  decimal: z.enum([".", ","]).optional(),
  dateOrder: z.enum(["dmy", "mdy", "ymd"]).optional(),
  sheet: z.coerce.string().optional(),
});
