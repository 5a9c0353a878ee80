/**
 * Reorders finite values so that each of `places` holds what a full sort would put there. A band
 * needs ten such places on every day, and d3's `quickselect` finds them no faster than a sort.
 */
export function selectPlaces(values: Float64Array, places: readonly number[]): void {
  const select = (from: number, until: number, depth: number): void => {
    if (until - from < 2 || !places.some((place) => place >= from && place < until)) return;
    // Unlucky pivots must not make the time quadratic.
    if (depth === 0) return void values.subarray(from, until).sort();
    const pivot = values[(from + until) >> 1];
    const middle = partition(values, from, until, pivot, 0);
    if (middle > from) select(from, middle, depth - 1);
    select(middle > from ? middle : partition(values, from, until, pivot, 1), until, depth - 1);
  };
  select(0, values.length, 4 * Math.ceil(Math.log2(values.length + 1)));
}

// Moves the values below the pivot, or also those equal to it, to the front, and gives their end.
// It swaps every value, since the processor cannot guess a branch on where one belongs.
function partition(
  values: Float64Array,
  from: number,
  until: number,
  pivot: number,
  ties: 0 | 1,
): number {
  let end = from;
  for (let i = from; i < until; i++) {
    const value = values[i];
    values[i] = values[end];
    values[end] = value;
    end += Number(value < pivot) | (ties & Number(value === pivot));
  }
  return end;
}
