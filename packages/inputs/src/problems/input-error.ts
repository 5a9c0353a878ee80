/** What is wrong with an input, as plain data. */
export interface Problem {
  /** A stable name for the kind of problem, such as `missing-column`. */
  readonly code: string;
  /** The file at fault, where there is one. */
  readonly file?: string;
  /** The line of a text file, or the row of a sheet or Parquet file, counted from 1. */
  readonly row?: number;
  /** The column of a table, or the dotted path of a setting. */
  readonly key?: string;
  /** What is wrong, quoting the offending value. */
  readonly cause: string;
  /** What the user can do about it. */
  readonly fix?: string;
}

const MOST_PROBLEMS_SHOWN = 10;

/** An input that cannot be used. Its message is ready to show; `problems` has the same as data. */
export class InputError extends Error {
  override readonly name = "InputError";
  /** The first problem found. */
  readonly problem: Problem;
  /** Every problem found, in order. */
  readonly problems: readonly Problem[];

  constructor(problem: Problem, ...others: Problem[]) {
    const problems = [problem, ...others];
    const lines = problems.slice(0, MOST_PROBLEMS_SHOWN).map(formatProblem);
    if (problems.length > lines.length) lines.push(`And ${problems.length - lines.length} more.`);
    super(lines.join("\n"));
    this.problem = problem;
    this.problems = problems;
  }
}

function formatProblem({ file, row, key, cause, fix }: Problem): string {
  const place = [file, row === undefined ? undefined : `line ${row}`, key].filter(Boolean);
  const text = [cause, fix ?? ""].filter(Boolean).map(endSentence).join(" ");
  return place.length > 0 ? `${place.join(", ")}: ${text}` : text;
}

function endSentence(text: string): string {
  return /[.?!]$/.test(text) ? text : `${text}.`;
}

/** A user's value as a message shows it: quoted, cut short, with control characters escaped. */
export function quote(value: unknown): string {
  if (typeof value === "number") return String(value);
  const text = JSON.stringify(value) ?? "nothing";
  return text.length > 60 ? `${text.slice(0, 58)}…` : text;
}

/** The message of anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
