// A small neural network: two smooth hidden layers, and a straight path from input to output.
// The units of one example lie in one row, ordered so that each layer reads one stretch of it:
//
//   first hidden | 1, inputs, padding | second hidden | outputs, padding
import { createWorkspace, STRIP, type Product, type Workspace } from "./multiply.js";

/** Reads `width` units from `from`, and writes `size` units from `to`. */
export interface Layer {
  readonly from: number;
  readonly width: number;
  readonly to: number;
  readonly size: number;
  /** Where its width × size weights begin. */
  readonly offset: number;
}

/** The products that carry values forward, slopes backward, and slopes on to the weights. */
type Wiring = Record<"forward" | "backward" | "gradient", Product>;

const HIDDEN = 48;

const padded = (count: number): number => STRIP * Math.ceil(count / STRIP);
const endOf = ({ offset, width, size }: Layer): number => offset + width * size;

/** Works on `batch` examples at a time. */
export class Network {
  readonly layers: readonly Layer[];
  /** The length of a row, and where its inputs and its outputs begin. */
  readonly units: number;
  readonly firstInput = HIDDEN + 1;
  readonly firstOutput: number;
  /** Call `refresh` after changing them. */
  readonly weights: Float32Array;
  /** Of the result along each weight, summed over the batch. */
  readonly gradient: Float32Array;
  readonly values: Float32Array;
  /** Of some result along each unit. The caller sets those of the outputs. */
  readonly slopes: Float32Array;
  private readonly gains: Float32Array;
  private readonly workspace: Workspace;
  private readonly wiring: readonly Wiring[];

  constructor(
    inputs: number,
    outputs: number,
    readonly batch: number,
  ) {
    const second = HIDDEN + padded(1 + inputs);
    const a = { from: HIDDEN, width: 1 + inputs, to: 0, size: HIDDEN, offset: 0 };
    const b = { from: 0, width: HIDDEN + 1, to: second, size: HIDDEN, offset: endOf(a) };
    const c = {
      from: HIDDEN,
      width: second,
      to: second + HIDDEN,
      size: padded(outputs),
      offset: endOf(b),
    };
    this.layers = [a, b, c];
    this.firstOutput = c.to;
    this.units = c.to + c.size;

    // The workspace holds weights, gradient, values, slopes, and last the transposed weights.
    const [weights, rows] = [endOf(c), batch * this.units];
    this.workspace = createWorkspace(3 * weights + 2 * rows + 2 * STRIP * HIDDEN);
    const { numbers } = this.workspace;
    this.weights = numbers.subarray(0, weights);
    this.gradient = numbers.subarray(weights, 2 * weights);
    this.values = numbers.subarray(2 * weights, 2 * weights + rows);
    this.slopes = numbers.subarray(2 * weights + rows, 2 * (weights + rows));
    this.gains = new Float32Array(rows);
    this.wiring = this.layers.map((layer, i) => this.wire(layer, i));
    for (let row = 0; row < rows; row += this.units) this.values[row + HIDDEN] = 1;
  }

  /** Copies the weights into the order in which `backward` reads them. */
  refresh(): void {
    const { numbers } = this.workspace;
    this.layers.forEach(({ width, size, offset }, layer) => {
      const { at, rowStride } = this.wiring[layer].backward.right;
      for (let i = 0; i < width; i++) {
        for (let j = 0; j < size; j++)
          numbers[at + j * rowStride + i] = numbers[offset + i * size + j];
      }
    });
  }

  /** From the inputs in `values` to the outputs. */
  forward(): void {
    for (let i = 0; i < 3; i++) {
      this.workspace.multiply(this.wiring[i].forward);
      if (i < 2) this.activate(this.layers[i].to);
    }
  }

  /** From the outputs' `slopes` to those of the inputs, or else to the weights' `gradient`. */
  backward(goal: "inputs" | "weights"): void {
    for (let i = 2; i >= 0; i--) {
      if (i < 2) this.deactivate(this.layers[i].to);
      if (goal === "weights") this.workspace.multiply(this.wiring[i].gradient);
      if (goal === "inputs" || i > 0) this.workspace.multiply(this.wiring[i].backward);
    }
  }

  // A rounded hinge. It is straight far out, so the network extrapolates tamely.
  private activate(first: number): void {
    const { values, gains, units } = this;
    for (let row = first; row < values.length; row += units) {
      for (let i = row; i < row + HIDDEN; i++) {
        const sum = values[i];
        const root = Math.sqrt(sum * sum + 1);
        values[i] = (sum + root - 1) / 2;
        gains[i] = (1 + sum / root) / 2;
      }
    }
  }

  private deactivate(first: number): void {
    const { slopes, gains, units } = this;
    for (let row = first; row < slopes.length; row += units) {
      for (let i = row; i < row + HIDDEN; i++) slopes[i] *= gains[i];
    }
  }

  private wire({ from, width, to, size, offset }: Layer, index: number): Wiring {
    const { batch, units } = this;
    const values = 2 * this.weights.length;
    const slopes = values + batch * units;
    const transposed = slopes + batch * units + offset + index * STRIP * HIDDEN;
    const inRows = (at: number): Product["left"] => ({ at, rowStride: units, columnStride: 1 });
    return {
      forward: {
        rows: batch,
        inner: width,
        columns: size,
        left: inRows(values + from),
        right: { at: offset, rowStride: size },
        product: inRows(values + to),
        adds: false,
      },
      backward: {
        rows: batch,
        inner: size,
        // The second layer also reads the constant 1, which needs no slope.
        columns: index === 1 ? HIDDEN : padded(width),
        left: inRows(slopes + to),
        right: { at: transposed, rowStride: padded(width) },
        product: inRows(slopes + from),
        // The inputs already have slopes from the straight path.
        adds: index === 0,
      },
      gradient: {
        rows: width,
        inner: batch,
        columns: size,
        left: { at: values + from, rowStride: 1, columnStride: units },
        right: inRows(slopes + to),
        product: { at: this.weights.length + offset, rowStride: size },
        adds: false,
      },
    };
  }
}
