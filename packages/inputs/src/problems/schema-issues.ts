import type { z } from "zod";
import { quote } from "./input-error.js";
import { didYouMean } from "./suggest.js";

const TYPE_NAMES: Record<string, string> = {
  int: "a whole number",
  number: "a number",
  string: "text",
  boolean: "true or false",
  array: "a list",
  tuple: "a list",
  object: "a group of settings",
  record: "a group of settings",
};

/** Words zod's issues for people. A message written into a schema takes precedence. */
export function describeIssue(issue: z.core.$ZodRawIssue): string | undefined {
  const found = quote(issue.input);
  switch (issue.code) {
    case "invalid_type": {
      const expected = TYPE_NAMES[issue.expected] ?? issue.expected;
      const blank = issue.input === undefined || issue.input === null;
      return blank ? `A value is missing: expected ${expected}` : `${found} is not ${expected}`;
    }
    case "too_small":
      return describeBound(issue, issue.inclusive ? "at least" : "more than", issue.minimum);
    case "too_big":
      return describeBound(issue, issue.inclusive ? "at most" : "less than", issue.maximum);
    case "invalid_value": {
      const choices = issue.values.map(String);
      const hint = typeof issue.input === "string" ? didYouMean(issue.input, choices) : "";
      return `Expected one of ${choices.join(", ")}, but found ${found}. ${hint}`.trim();
    }
    case "invalid_format":
      return issue.format === "date" ? `${found} is not a date such as 2020-03-31` : undefined;
    default:
      return undefined;
  }
}

function describeBound(
  issue: { input?: unknown; origin: string },
  relation: string,
  bound: number | bigint,
): string {
  if (issue.origin === "array") return `The number of entries must be ${relation} ${bound}`;
  if (issue.origin === "string") return `The number of characters must be ${relation} ${bound}`;
  return `${quote(issue.input)} is out of range: it must be ${relation} ${bound}`;
}
