// The few dense operations that run in inner loops. They work on any rows, such as a checkpoint's;
// a matrix library would copy them on every call.

export type Vector = ArrayLike<number>;
export type Rows = readonly Vector[];

/** The sum of products over the length of `a`. */
export function dot(a: Vector, b: Vector): number {
  return packedDot(packed(a), packed(b));
}

function packed(values: Vector): Float64Array {
  return values instanceof Float64Array ? values : new Float64Array(values);
}

// A loop that has only ever met one kind of array runs much faster.
function packedDot(a: Float64Array, b: Float64Array): number {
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
function solveUpper(factor: readonly Float64Array[], b: Vector): Float64Array {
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

/** The rows of the inverse of L, each up to the diagonal. */
export function invertLower(factor: readonly Float64Array[]): Float64Array[] {
  const inverse: Float64Array[] = [];
  for (const [i, given] of factor.entries()) {
    const row = new Float64Array(i + 1);
    for (let j = 0; j < i; j++) addScaled(row, -given[j] / given[i], inverse[j]);
    row[i] = 1 / given[i];
    inverse.push(row);
  }
  return inverse;
}

/** The log determinant of L. */
export function logDeterminant(factor: readonly Float64Array[]): number {
  return factor.reduce((sum, row, i) => sum + Math.log(row[i]), 0);
}

/** A square table from a function of row and column. */
export function tabulate(size: number, entry: (i: number, j: number) => number): number[][] {
  const rows: number[][] = [];
  for (let i = 0; i < size; i++) {
    const row: number[] = [];
    for (let j = 0; j < size; j++) row.push(entry(i, j));
    rows.push(row);
  }
  return rows;
}

/** The columns of a table. */
export function transpose(rows: Rows, width = rows[0].length): Float64Array[] {
  const columns = emptyRows(width, rows.length);
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    for (let j = 0; j < columns.length; j++) columns[j][i] = row[j];
  }
  return columns;
}

/** The rows in one block of memory, which crosses to another thread in one copy. */
export function pack(rows: Rows): Float64Array[] {
  const packed = emptyRows(rows.length, rows.at(0)?.length ?? 0);
  packed.forEach((row, i) => row.set(rows[i]));
  return packed;
}

/** A plain array of unboxed numbers, as a checkpoint holds them. */
export function unpack(values: Vector): number[] {
  const plain: number[] = [];
  for (let i = 0; i < values.length; i++) plain.push(values[i]);
  return plain;
}

/** Zeros, in one block of memory. */
export function emptyRows(count: number, length: number): Float64Array[] {
  const block = new Float64Array(count * length);
  return Array.from({ length: count }, (_, i) => block.subarray(i * length, (i + 1) * length));
}

export function average(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}

/** A copy with `amount` taken off each value. */
export function less(values: Float64Array, amount: number): Float64Array {
  const result = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) result[i] = values[i] - amount;
  return result;
}

/** The sample covariance of columns. */
export function covarianceOf(columns: readonly Float64Array[]): number[][] {
  const centred = columns.map((column) => less(column, average(column)));
  const divisor = Math.max(1, columns[0].length - 1);
  const lower = centred.map((column, i) => centred.slice(0, i + 1).map((j) => dot(column, j)));
  return tabulate(columns.length, (i, j) => lower[Math.max(i, j)][Math.min(i, j)] / divisor);
}
