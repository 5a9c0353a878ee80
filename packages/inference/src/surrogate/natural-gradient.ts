// Kronecker-factored natural gradient (Martens and Grosse 2015). The units of a layer are much alike,
// so plain gradients learn their small differences slowly, and those are what bends a ridge.
import { cholesky, emptyRows, invertLower } from "../linear-algebra.js";
import type { Layer, Network } from "./network.js";
import { padded, placeOf, type Product, type Table } from "./workspace.js";

/** What a layer keeps in the network's spare room. */
interface Tables {
  readonly layer: Layer;
  /** The inverse second moments of what the layer reads, and of the slopes of what it writes. */
  readonly before: Table;
  readonly after: Table;
  readonly momentum: Table;
  readonly half: Table;
  readonly change: Table;
  /** The second moments themselves, summed over the batches since they were last inverted. */
  readonly read: Table;
  readonly written: Table;
}

const MOMENTUM = 0.8;
/** Added to the diagonal of a second moment, as a share of its mean. */
const DAMPING = { read: 1e-2, written: 0.3 };

/** The spare room that a network needs for this. */
export function roomFor(layers: readonly Layer[]): number {
  return layers.reduce(
    (sum, { width, size }) => sum + 2 * padded(width) ** 2 + 2 * size ** 2 + 3 * width * size,
    0,
  );
}

export class NaturalGradient {
  private readonly tables: readonly Tables[];
  /** By layer: the sum of the squared slopes of its units, over the examples last observed. */
  private sensitivities = [0, 0, 0];

  constructor(private readonly network: Network) {
    let next = network.firstSpare;
    const take = (rows: number, rowStride: number): Table => {
      const at = next;
      next += rows * rowStride;
      return { at, rowStride };
    };
    this.tables = network.layers.map((layer) => {
      const { width, size } = layer;
      const [before, read] = [0, 1].map(() => take(padded(width), padded(width)));
      const [after, written] = [0, 1].map(() => take(size, size));
      const [momentum, half, change] = [0, 1, 2].map(() => take(width, size));
      return { layer, before, after, momentum, half, change, read, written };
    });
  }

  /** Adds the batch that has just gone forward and backward to the second moments. */
  observe(): void {
    const { workspace, batch, units, values, slopes } = this.network;
    const square = (of: Float32Array, first: number, size: number, product: Table): void => {
      const right = { at: placeOf(of) + first, rowStride: units };
      workspace.multiply(gram(right, batch, size, product, true));
    };
    for (const { layer, read, written } of this.tables) {
      square(values, layer.from, layer.width, read);
      square(slopes, layer.to, layer.size, written);
    }
  }

  /** Takes up the second moments observed so far, and starts them afresh. */
  invert(): void {
    this.sensitivities = this.tables.map(({ layer, before, after, read, written }) => {
      this.invertMoment(read, before, layer.width, DAMPING.read);
      return this.invertMoment(written, after, layer.size, DAMPING.written);
    });
  }

  /**
   * Moves each layer so that the outputs change by about `length`, and a hidden unit by no more than
   * `longest`. The second moments were of `seen` examples.
   */
  descend(length: number, longest: number, seen: number): void {
    const { workspace, weights, gradient } = this.network;
    const slopes = this.sensitivities.map((sum) => Math.sqrt(sum / seen));
    // The second moments measure a change by its effect on the loss.
    const inLoss = length * slopes[2];
    for (const [index, tables] of this.tables.entries()) {
      const { layer, before, after, momentum, half, change } = tables;
      const { width, size, offset } = layer;
      const count = width * size;
      workspace.mix(count, momentum.at, MOMENTUM, momentum.at, 1, placeOf(gradient) + offset);
      workspace.multiply(plain(before, momentum, half, width, width, size));
      workspace.multiply(plain(half, after, change, width, size, size));
      const square = workspace.dot(count, momentum.at, change.at);
      if (!(square > 0 && square < Infinity)) continue;
      const most = index < 2 ? longest * slopes[index] : Infinity;
      const scale = (Math.min(inLoss, most) * seen) / Math.sqrt(square);
      const at = placeOf(weights) + offset;
      workspace.mix(count, at, 1, at, -scale, change.at);
    }
  }

  // Gives the trace. It goes by the Cholesky factor in double precision, to keep the inverse positive.
  private invertMoment(moment: Table, inverse: Table, size: number, damping: number): number {
    const { numbers, multiply } = this.network.workspace;
    const { at, rowStride } = moment;
    let trace = 0;
    for (let i = 0; i < size; i++) trace += numbers[at + i * rowStride + i];
    const rows = emptyRows(size, size);
    rows.forEach((row, i) => {
      row.set(numbers.subarray(at + i * rowStride, at + i * rowStride + size));
      row[i] += (damping * trace) / size;
    });
    const factor = cholesky(rows);
    const clear = (): void => void numbers.fill(0, at, at + size * rowStride);
    clear();
    if (!factor) return trace;
    invertLower(factor).forEach((row, i) => numbers.set(row, at + i * rowStride));
    multiply(gram(moment, size, size, inverse, false));
    clear();
    return trace;
  }
}

/** The products of a table's first `size` columns with one another. */
function gram(table: Table, rows: number, size: number, product: Table, adds: boolean): Product {
  const left = { at: table.at, rowStride: 1, columnStride: table.rowStride };
  return { rows: size, inner: rows, columns: padded(size), left, right: table, product, adds };
}

function plain(
  { at, rowStride }: Table,
  right: Table,
  product: Table,
  rows: number,
  inner: number,
  columns: number,
): Product {
  const left = { at, rowStride, columnStride: 1 };
  return { rows, inner, columns, left, right, product, adds: false };
}
