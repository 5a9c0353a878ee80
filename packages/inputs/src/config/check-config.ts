import { z } from "zod";
import { parseUnambiguousDate } from "../calendar/spellings.js";
import { InputError, type Problem } from "../problems/input-error.js";
import { describeIssue } from "../problems/schema-issues.js";
import { didYouMean } from "../problems/suggest.js";
import { nameKey } from "../text/names.js";
import { isAmbiguousNumber, parseBoolean, parseNumber } from "../text/numbers.js";
import type { ConfigDocument } from "./document.js";

type Issue = z.core.$ZodIssue;
type Path = readonly PropertyKey[];

/**
 * Checks settings that are already in memory, such as a file's merged over defaults.
 * `file` names them in messages.
 *
 * @throws InputError naming each unknown key and impossible value.
 */
export function checkConfig<Schema extends z.ZodType>(
  value: unknown,
  schema: Schema,
  file?: string,
): z.output<Schema> {
  return checkDocument({ value, lineOf: () => undefined }, schema, file);
}

/** As {@link checkConfig}, with the line of each problem. */
export function checkDocument<Schema extends z.ZodType>(
  document: ConfigDocument,
  schema: Schema,
  file?: string,
): z.output<Schema> {
  const knownKeys = new Map<string, string[]>();
  const describe = (issue: z.core.$ZodRawIssue): string | undefined => {
    if (issue.code === "unrecognized_keys" && issue.inst instanceof z.ZodObject) {
      for (const key of issue.keys) knownKeys.set(key, Object.keys(issue.inst.shape));
    }
    return describeIssue(issue);
  };
  const parse = (value: unknown): z.ZodSafeParseResult<z.output<Schema>> =>
    schema.safeParse(value, { error: describe, reportInput: true });

  let result = parse(document.value);
  if (!result.success)
    result = parse(result.error.issues.flatMap(closestBranch).reduce(respell, document.value));
  if (result.success) return result.data;

  const locate = (path: Path): Partial<Problem> => ({
    file,
    row: document.lineOf(path),
    key: z.core.toDotPath(path) || undefined,
  });
  const [first, ...others] = result.error.issues
    .flatMap(closestBranch)
    .flatMap((issue): Problem[] => {
      if (issue.code !== "unrecognized_keys")
        return [{ code: "bad-value", ...locate(issue.path), cause: issue.message }];
      return issue.keys.map((key) => {
        const known = knownKeys.get(key) ?? [];
        const fix =
          didYouMean(key, known) ||
          (known.length > 0 ? `The settings here are ${known.join(", ")}` : "Remove it");
        return {
          code: "unknown-key",
          ...locate([...issue.path, key]),
          cause: "There is no such setting",
          fix,
        };
      });
    });
  throw new InputError(first, ...others);
}

/** Of a union's alternatives, reports the one that the value came nearest to. */
function closestBranch(issue: Issue): Issue[] {
  if (issue.code !== "invalid_union" || issue.errors.length === 0) return [issue];
  const distance = (issues: Issue[]): number =>
    issues.some(
      (inner) => inner.path.length === 0 && ["invalid_type", "invalid_value"].includes(inner.code),
    )
      ? 1000 - Number(issues.some((inner) => respelt(inner) !== undefined))
      : issues.length;
  const [closest] = issue.errors.toSorted((a, b) => distance(a) - distance(b));
  if (distance(closest) === 1000) {
    const reasons = new Set(issue.errors.map(([inner]) => inner.message));
    return [
      {
        ...issue,
        message: issue.message === "Invalid input" ? [...reasons].join("; ") : issue.message,
      },
    ];
  }
  return closest.flatMap((inner) =>
    closestBranch({ ...inner, path: [...issue.path, ...inner.path] }),
  );
}

function respell(value: unknown, issue: Issue): unknown {
  const meant = respelt(issue);
  return meant === undefined ? value : replaceAt(value, issue.path, meant);
}

/** What a refused value can only have meant: "8" for 8, yes for true, Base for base. */
function respelt(issue: Issue): unknown {
  const { input } = issue;
  if (typeof input !== "string" && typeof input !== "number") return undefined;
  const text = String(input).trim();
  if (issue.code === "invalid_value" && nameKey(text) !== "")
    return issue.values.find((option) => nameKey(String(option)) === nameKey(text));
  if (issue.code === "invalid_format" && issue.format === "date") return parseUnambiguousDate(text);
  if (issue.code !== "invalid_type") return undefined;
  if (issue.expected === "boolean") return parseBoolean(text);
  if (issue.expected !== "number" || (text.includes(",") && isAmbiguousNumber(text)))
    return undefined;
  return parseNumber(text.replace(/(?<=\d)_(?=\d)/g, ""), ".") ?? parseNumber(text, ",");
}

function replaceAt(value: unknown, [step, ...rest]: Path, replacement: unknown): unknown {
  if (step === undefined) return replacement;
  if (Array.isArray(value))
    return value.with(Number(step), replaceAt(value[Number(step)], rest, replacement));
  if (typeof value !== "object" || value === null) return value;
  return {
    ...value,
    [step]: replaceAt((value as Record<PropertyKey, unknown>)[step], rest, replacement),
  };
}
