/** Refuses anything but a finite number above zero. */
export function checkPositive(name: string, value: number): void {
  if (!(Number.isFinite(value) && value > 0)) {
    throw new RangeError(`${name} must be a positive number, not ${value}.`);
  }
}

/** Refuses anything outside [low, high], and infinities. */
export function checkBetween(name: string, value: number, low: number, high = Infinity): void {
  if (!(Number.isFinite(value) && value >= low && value <= high)) {
    const range = high === Infinity ? `at least ${low}` : `from ${low} to ${high}`;
    throw new RangeError(`${name} must be a number ${range}, not ${value}.`);
  }
}

/** Refuses anything but a whole number of at least 1. */
export function checkCount(name: string, value: number): void {
  if (!(Number.isInteger(value) && value >= 1)) {
    throw new RangeError(`${name} must be a whole number of at least 1, not ${value}.`);
  }
}

/** Refuses a list of the wrong length. */
export function checkLength(name: string, values: ArrayLike<unknown>, expected: number): void {
  if (values.length !== expected) {
    throw new RangeError(`${name} has ${values.length} values; expected ${expected}.`);
  }
}

/** Refuses an empty list, and one that holds NaN or an infinity. */
export function checkFinite(name: string, values: ArrayLike<number>): void {
  if (values.length === 0) throw new RangeError(`${name} is empty.`);
  for (let index = 0; index < values.length; index++) {
    if (!Number.isFinite(values[index])) {
      throw new RangeError(`${name}[${index}] must be a finite number, not ${values[index]}.`);
    }
  }
}
