import { z } from "zod";

/** What a schema expects of one column, and so how its cells are read. */
export interface Column {
  /** The key in the schema. */
  readonly key: string;
  /** The headings under which it may appear, in order of preference. */
  readonly names: readonly string[];
  readonly kind: "number" | "date" | "boolean" | "keyword" | "text";
  /** Whether the table must have the column. */
  readonly required: boolean;
  /** What a blank cell becomes: null where the schema takes it. */
  readonly blank: null | undefined;
  /** The schema under any optional, nullable, default or transform. */
  readonly core: z.core.$ZodType;
}

/** Other headings for a schema's keys. */
export type Aliases = Readonly<Partial<Record<string, readonly string[]>>>;

/** The columns that a row schema describes. */
export function columnsOf(schema: z.ZodObject, aliases: Aliases = {}): Column[] {
  return Object.entries<z.core.$ZodType>(schema.shape).map(([key, field]) => {
    const core = unwrap(field);
    return {
      key,
      names: [key, ...(aliases[key] ?? [])],
      kind: kindOf(core),
      required: !z.safeParse(field, undefined).success,
      blank: z.safeParse(field, null).success ? null : undefined,
      core,
    };
  });
}

function unwrap(field: z.core.$ZodType): z.core.$ZodType {
  if (field instanceof z.ZodPipe) return unwrap(field.in);
  const { def } = field._zod;
  return "innerType" in def ? unwrap(def.innerType as z.core.$ZodType) : field;
}

function kindOf(core: z.core.$ZodType): Column["kind"] {
  if (core instanceof z.ZodNumber) return "number";
  if (core instanceof z.ZodBoolean) return "boolean";
  if (core instanceof z.ZodEnum) return "keyword";
  return core instanceof z.ZodISODate ? "date" : "text";
}
