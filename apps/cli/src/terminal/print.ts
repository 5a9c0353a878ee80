/** Prints results, to stdout. */
export function print(text = ""): void {
  process.stdout.write(`${printable(text)}\n`);
}

/** Prints results for machines, to stdout. */
export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

/** Prints what is not a result, to stderr. */
export function inform(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

/** Prints a warning, to stderr. */
export function warn(text: string): void {
  inform(`Warning: ${text}`);
}

/** Prints a failure, to stderr; with its stack only if `EPISTRATA_DEBUG` is set. */
export function printError(error: unknown): void {
  if (process.env.EPISTRATA_DEBUG) console.error(error);
  else inform(`Error: ${error instanceof Error ? error.message : String(error)}`);
}

// Text from a user's file must not be able to steer the terminal.
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "\uFFFD");
}
