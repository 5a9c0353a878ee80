// The few dense operations that run in inner loops. They work on plain rows, which cross to
// workers and into checkpoints as they are; a matrix library would copy them on every call.

export type Vector = ArrayLike<number>;
export type Rows = readonly Vector[];

/** The sum of products over the length of `a`. */
export function dot(a: Vector, b: Vector): number {
  let even = 0;
  let odd = 0;
  let i = 1;
  for (; i < a.length; i += 2) {
    even += a[i - 1] * b[i - 1];
    odd += a[i] * b[i];
  }
  return even + odd + (i === a.length ? a[i - 1] * b[i - 1] : 0);
}

/** Adds a multiple of `source` to as much of `target` as it covers. */
export function addScaled(target: Float64Array, scale: number, source: Float64Array): void {
  for (let i = 0; i < source.length; i++) target[i] += scale * source[i];
}

/** The rows of L, each up to the diagonal, with L L' = `matrix`; none if it is not positive. */
export function cholesky(matrix: Rows): Float64Array[] | undefined {
  const factor: Float64Array[] = [];
  for (let i = 0; i < matrix.length; i++) {
    const row = new Float64Array(i + 1);
    // What is not yet filled of the row is zero, and drops out of the products.
    for (let j = 0; j < i; j++) row[j] = (matrix[i][j] - dot(factor[j], row)) / factor[j][j];
    const pivot = matrix[i][i] - dot(row, row);
    if (!(pivot > 0 && pivot < Infinity)) return undefined;
    row[i] = Math.sqrt(pivot);
    factor.push(row);
  }
  return factor;
}

/** Solves L x = b. */
export function solveLower(factor: readonly Float64Array[], b: Vector): Float64Array {
  const x = new Float64Array(b.length);
  for (let i = 0; i < x.length; i++) x[i] = (b[i] - dot(factor[i], x)) / factor[i][i];
  return x;
}

/** Solves L' x = b. */
export function solveUpper(factor: readonly Float64Array[], b: Vector): Float64Array {
  const x = Float64Array.from(b);
  for (let i = x.length - 1; i >= 0; i--) {
    x[i] /= factor[i][i];
    for (let j = 0; j < i; j++) x[j] -= factor[i][j] * x[i];
  }
  return x;
}

/** Solves L L' x = b. */
export function solveFactored(factor: readonly Float64Array[], b: Vector): Float64Array {
  return solveUpper(factor, solveLower(factor, b));
}

/** The inverse of L L'. */
export function invertFactored(factor: readonly Float64Array[]): number[][] {
  const unit = (i: number): number[] => factor.map((_, j) => Number(i === j));
  return factor.map((_, i) => Array.from(solveFactored(factor, unit(i))));
}

/** The log determinant of L. */
export function logDeterminant(factor: readonly Float64Array[]): number {
  return factor.reduce((sum, row, i) => sum + Math.log(row[i]), 0);
}

/** A square table from a function of row and column. */
export function tabulate(size: number, entry: (i: number, j: number) => number): number[][] {
  return Array.from({ length: size }, (_, i) =>
    Array.from({ length: size }, (_, j) => entry(i, j)),
  );
}

/** The columns of a table. */
export function transpose(rows: Rows): Float64Array[] {
  return Array.from({ length: rows[0].length }, (_, j) => {
    const column = new Float64Array(rows.length);
    for (let i = 0; i < rows.length; i++) column[i] = rows[i][j];
    return column;
  });
}

/** The mean and the sample covariance of points. */
export function moments(points: Rows): { mean: number[]; covariance: number[][] } {
  const columns = transpose(points);
  const mean = columns.map((column) => column.reduce((sum, x) => sum + x, 0) / points.length);
  const centred = columns.map((column, i) => column.map((x) => x - mean[i]));
  const divisor = Math.max(1, points.length - 1);
  const covariance = tabulate(mean.length, (i, j) => dot(centred[i], centred[j]) / divisor);
  return { mean, covariance };
}
