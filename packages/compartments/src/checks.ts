/** The most compartments, counting stages and strata, that a model may have. */
export const MAX_COMPARTMENTS = 20_000;

/** The longest run, in days. */
export const MAX_DAYS = 100_000;

export function checkWhole(what: string, value: number, lowest: number, highest: number): number {
  if (Number.isInteger(value) && value >= lowest && value <= highest) return value;
  throw new RangeError(
    `${what} must be a whole number from ${lowest} to ${highest}, not ${value}.`,
  );
}

export function checkPositive(what: string, value: number): number {
  if (Number.isFinite(value) && value > 0) return value;
  throw new RangeError(`${what} must be a number above zero, not ${value}.`);
}

export function checkChoice<T extends string>(what: string, value: T, choices: readonly T[]): T {
  if (choices.includes(value)) return value;
  throw unknownName(what, value, choices);
}

export function checkKeys(options: object, known: readonly string[]): void {
  for (const key of Object.keys(options)) checkChoice("option", key, known);
}

export function checkDistinct(what: string, names: readonly string[]): void {
  const seen = new Set<string>();
  for (const name of names) {
    if (typeof name !== "string" || name === "") {
      throw new Error(`Every ${what} needs a name, but one is ${JSON.stringify(name)}.`);
    }
    if (seen.has(name)) throw new Error(`The ${what} "${name}" is declared twice.`);
    seen.add(name);
  }
}

export function unknownName(what: string, name: string, known: Iterable<string>): Error {
  const names = [...known];
  const shown = names.slice(0, 20).join(", ") + (names.length > 20 ? ", ..." : "");
  return new Error(
    `Unknown ${what} "${name}". ${shown ? `Choose from: ${shown}.` : "There are none."}`,
  );
}

/** Runs `action`, and starts the message of any error with where it happened. */
export function within<T>(place: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof Error) error.message = `In ${place}: ${error.message}`;
    throw error;
  }
}

export function asList<T extends string>(value: T | readonly T[]): readonly T[] {
  return typeof value === "string" ? [value] : value;
}
