// The network's numbers, in a memory on which its compiled operations work.
import { compile } from "watr";
import { MODULE } from "./instructions.js";

/** Rows of a product are worked out this many numbers at a time, and must be padded to it. */
export const STRIP = 16;

/** A table of single-precision numbers in a workspace, by the index of the first and the step between rows. */
export interface Table {
  readonly at: number;
  readonly rowStride: number;
}

/** product = left × right, or += if `adds`. Only the left table may be read across its columns. */
export interface Product {
  readonly rows: number;
  readonly inner: number;
  readonly columns: number;
  readonly left: Table & { readonly columnStride: number };
  readonly right: Table;
  readonly product: Table;
  readonly adds: boolean;
}

/** The same stretch of several rows: `columns` numbers from `at`. */
export interface Block extends Table {
  readonly rows: number;
  readonly columns: number;
}

export interface Workspace {
  readonly numbers: Float32Array;
  readonly multiply: (product: Product) => void;
  /** Puts a block through the rounded hinge, and its slopes `offset` numbers further on. */
  readonly hinge: (block: Block, offset: number) => void;
  /** Multiplies each number of a block by the one `offset` further on. */
  readonly scale: (block: Block, offset: number) => void;
  /** Sets `count` numbers from `at` to a × those from `x`, plus b × those from `y`. */
  readonly mix: (count: number, at: number, a: number, x: number, b: number, y: number) => void;
  /** The sum of products of `count` numbers from `x` and from `y`. */
  readonly dot: (count: number, x: number, y: number) => number;
}

type Exports = Record<"rows1" | "rows2" | "hinge" | "scale", (...args: number[]) => void> &
  Pick<Workspace, "mix" | "dot">;

// The little of the WebAssembly global that is needed; its own types come only with the DOM's.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (pages: { initial: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: Exports };
};

const BYTES = Float32Array.BYTES_PER_ELEMENT;
const PAGE = 65_536;
let compiled: object | undefined;

/** Rounds a count up to whole strips. */
export function padded(count: number): number {
  return STRIP * Math.ceil(count / STRIP);
}

/** Where a view of a workspace's numbers begins among them. */
export function placeOf(view: Float32Array): number {
  return view.byteOffset / BYTES;
}

/** Room for `size` numbers, all zero at first. */
export function createWorkspace(size: number): Workspace {
  compiled ??= new WebAssembly.Module(compile(MODULE));
  const memory = new WebAssembly.Memory({ initial: Math.ceil((BYTES * size) / PAGE) });
  const { exports } = new WebAssembly.Instance(compiled, { workspace: { memory } });
  const { rows1, rows2, mix, dot } = exports;
  const byRow =
    (work: Exports["hinge"]) =>
    ({ at, rowStride, rows, columns }: Block, offset: number): void => {
      for (let i = 0, first = at; i < rows; i++, first += rowStride) {
        work(BYTES * first, BYTES * (first + columns), BYTES * offset);
      }
    };
  return {
    numbers: new Float32Array(memory.buffer),
    hinge: byRow(exports.hinge),
    scale: byRow(exports.scale),
    mix,
    dot,
    multiply({ rows, inner, columns, left, right, product, adds }) {
      for (let i = 0; i < rows; i += 2) {
        const out = BYTES * (product.at + i * product.rowStride);
        (i + 1 < rows ? rows2 : rows1)(
          inner,
          BYTES * (left.at + i * left.rowStride),
          BYTES * left.columnStride,
          BYTES * left.rowStride,
          BYTES * right.at,
          BYTES * right.rowStride,
          out,
          BYTES * product.rowStride,
          out + BYTES * columns,
          adds ? -1 : 0,
        );
      }
    },
  };
}
