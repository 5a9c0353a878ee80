export function isNonNegative(value: unknown): boolean {
  return typeof value === "number" && value >= 0 && value < Infinity;
}

/** Refuses anything but a finite number of zero or more. */
export function checkNonNegative(value: unknown, what: string): asserts value is number {
  if (!isNonNegative(value)) {
    const shown = typeof value === "string" ? JSON.stringify(value) : String(value);
    throw new RangeError(`${what} is ${shown}; expected a finite number of 0 or more.`);
  }
}

/** Refuses a list that does not have one entry for each age band. */
export function checkOnePerBand(length: number, bands: readonly number[], what: string): void {
  if (length !== bands.length) {
    throw new RangeError(
      `${what}: found ${length}, expected one for each of ${bands.length} age bands.`,
    );
  }
}

/** Refuses edges that are missing, negative or out of order, and returns a frozen copy. */
export function checkedBands(edges: ArrayLike<number>): readonly number[] {
  const bands = Array.from(edges);
  if (bands.length === 0) throw new RangeError("At least one age band is needed, such as [0].");
  bands.forEach((edge, index) => {
    checkNonNegative(edge, "The lower edge of an age band");
    if (index > 0 && edge <= bands[index - 1]) {
      throw new RangeError(`Age bands must rise, but ${edge} follows ${bands[index - 1]}.`);
    }
  });
  return Object.freeze(bands);
}

/** Refuses a value that is not one of the allowed names. */
export function checkChoice(value: string, choices: readonly string[], what: string): void {
  if (!choices.includes(value)) {
    throw new RangeError(`${what} is "${value}"; expected one of ${choices.join(", ")}.`);
  }
}
