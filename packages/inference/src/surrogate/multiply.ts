// The one operation that the network spends its time on, in WebAssembly SIMD.
import { compile } from "watr";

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

export interface Workspace {
  readonly numbers: Float32Array;
  readonly multiply: (product: Product) => void;
}

const sums = (line: (sum: string, offset: string) => string): string =>
  [0, 1, 2, 3].map((i) => line(`$sum${i}`, `offset=${16 * i}`)).join("\n");
const advance = (name: string, step: string): string =>
  `(local.tee ${name} (i32.add (local.get ${name}) ${step}))`;

// One row of the product. Addresses are in bytes, and $keep is all ones to add to what is there.
const SOURCE = `(module
  (import "workspace" "memory" (memory 1))
  (func (export "row")
    (param $inner i32) (param $left i32) (param $leftStep i32) (param $right i32)
    (param $rightStep i32) (param $out i32) (param $end i32) (param $keep i32)
    (local $a i32) (local $b i32) (local $count i32) (local $factor v128)
    ${sums((sum) => `(local ${sum} v128)`)}
    (loop $strips
      ${sums((sum, offset) => `(local.set ${sum} (v128.and (v128.load ${offset} (local.get $out)) (i32x4.splat (local.get $keep))))`)}
      (local.set $a (local.get $left))
      (local.set $b (local.get $right))
      (local.set $count (local.get $inner))
      (loop $terms
        (local.set $factor (v128.load32_splat (local.get $a)))
        ${sums((sum, offset) => `(local.set ${sum} (f32x4.add (local.get ${sum}) (f32x4.mul (local.get $factor) (v128.load ${offset} (local.get $b)))))`)}
        (drop ${advance("$a", "(local.get $leftStep)")})
        (drop ${advance("$b", "(local.get $rightStep)")})
        (br_if $terms ${advance("$count", "(i32.const -1)")}))
      ${sums((sum, offset) => `(v128.store ${offset} (local.get $out) (local.get ${sum}))`)}
      (drop ${advance("$right", "(i32.const 64)")})
      (br_if $strips (i32.lt_u ${advance("$out", "(i32.const 64)")} (local.get $end))))))`;

// The little of the WebAssembly global that is needed; its own types come only with the DOM's.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (pages: { initial: number }) => { buffer: ArrayBuffer };
  Instance: new (
    module: object,
    imports: object,
  ) => { exports: { row: (...args: number[]) => void } };
};

const BYTES = Float32Array.BYTES_PER_ELEMENT;
const PAGE = 65_536;
let compiled: object | undefined;

/** Room for `size` numbers, all zero at first. */
export function createWorkspace(size: number): Workspace {
  compiled ??= new WebAssembly.Module(compile(SOURCE));
  const memory = new WebAssembly.Memory({ initial: Math.ceil((BYTES * size) / PAGE) });
  const { row } = new WebAssembly.Instance(compiled, { workspace: { memory } }).exports;
  return {
    numbers: new Float32Array(memory.buffer),
    multiply({ rows, inner, columns, left, right, product, adds }) {
      for (let i = 0; i < rows; i++) {
        const from = BYTES * (left.at + i * left.rowStride);
        const out = BYTES * (product.at + i * product.rowStride);
        const end = out + BYTES * columns;
        row(
          inner,
          from,
          BYTES * left.columnStride,
          BYTES * right.at,
          BYTES * right.rowStride,
          out,
          end,
          adds ? -1 : 0,
        );
      }
    },
  };
}
