/** Throws a RangeError that names `what`, its value and what was `expected`, unless `ok`. */
export function check(ok: boolean, what: string, value: unknown, expected: string): void {
  if (!ok) throw new RangeError(`${what} must be ${expected}, but is ${String(value)}.`);
}

/** Refuses anything but a whole number of at least `least`. */
export function checkCount(what: string, value: number, least: number): void {
  check(Number.isSafeInteger(value) && value >= least, what, value, `a whole number from ${least}`);
}

/** Refuses anything but a finite number above zero. */
export function checkPositive(what: string, value: number): void {
  check(Number.isFinite(value) && value > 0, what, value, "a finite number above 0");
}

/** Refuses NaN and infinities. */
export function checkFinite(what: string, value: number): void {
  check(Number.isFinite(value), what, value, "a finite number");
}

/** Refuses a list whose length is not `length`. */
export function checkLength(what: string, list: ArrayLike<unknown>, length: number): void {
  check(list.length === length, `The length of ${what}`, list.length, String(length));
}
