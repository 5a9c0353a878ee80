// The operations that the network spends its time on, in WebAssembly SIMD.
import { range } from "d3-array";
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

const get = (name: string): string => `(local.get $${name})`;
const advance = (name: string, step: string): string =>
  `(local.tee $${name} (i32.add ${get(name)} ${step}))`;
const splat = (value: number): string => `(v128.const f32x4 ${`${value} `.repeat(4)})`;

// So many rows of the product. Addresses are in bytes, and $keep is all ones to add to what is there.
function rowsOfProduct(count: number): string {
  const rows = (line: (row: number) => string): string => range(count).map(line).join("\n");
  const vectors = (line: (vector: number) => string): string => range(4).map(line).join("\n");
  const sums = (line: (sum: string, at: string) => string): string =>
    rows((row) =>
      vectors((i) => line(`sum${row}${i}`, `offset=${16 * i} ${inRow(row, "out", "outRow")}`)),
    );
  const inRow = (row: number, base: string, step: string): string =>
    row === 0 ? get(base) : `(i32.add ${get(base)} ${get(step)})`;
  const term = (row: number, i: number): string =>
    `(local.set $sum${row}${i} (f32x4.add ${get(`sum${row}${i}`)} (f32x4.mul ${get(`factor${row}`)} ${get("across")})))`;
  return `(func (export "rows${count}")
    (param $inner i32) (param $left i32) (param $leftStep i32) (param $leftRow i32)
    (param $right i32) (param $rightStep i32)
    (param $out i32) (param $outRow i32) (param $end i32) (param $keep i32)
    (local $a i32) (local $b i32) (local $count i32) (local $across v128)
    ${rows((row) => `(local $factor${row} v128)`)}
    ${sums((sum) => `(local $${sum} v128)`)}
    (loop $strips
      ${sums((sum, at) => `(local.set $${sum} (v128.and (v128.load ${at}) (i32x4.splat ${get("keep")})))`)}
      (local.set $a ${get("left")})
      (local.set $b ${get("right")})
      (local.set $count ${get("inner")})
      (loop $terms
        ${rows((row) => `(local.set $factor${row} (v128.load32_splat ${inRow(row, "a", "leftRow")}))`)}
        ${vectors((i) => `(local.set $across (v128.load offset=${16 * i} ${get("b")})) ${rows((row) => term(row, i))}`)}
        (drop ${advance("a", get("leftStep"))})
        (drop ${advance("b", get("rightStep"))})
        (br_if $terms ${advance("count", "(i32.const -1)")}))
      ${sums((sum, at) => `(v128.store ${at} ${get(sum)})`)}
      (drop ${advance("right", "(i32.const 64)")})
      (br_if $strips (i32.lt_u ${advance("out", "(i32.const 64)")} ${get("end")}))))`;
}

function alongRow(name: string, body: string): string {
  return `(func (export "${name}") (param $at i32) (param $end i32) (param $offset i32)
    (local $x v128) (local $root v128)
    (loop $vectors
      (local.set $x (v128.load ${get("at")}))
      ${body}
      (br_if $vectors (i32.lt_u ${advance("at", "(i32.const 16)")} ${get("end")}))))`;
}

const FURTHER = `(i32.add ${get("at")} ${get("offset")})`;
const half = (value: string): string => `(f32x4.mul ${splat(0.5)} ${value})`;

// The hinge is (x + √(x² + 1) − 1) / 2. It is straight far out, so the network extrapolates tamely.
const HINGE = `
  (local.set $root (f32x4.sqrt (f32x4.add (f32x4.mul ${get("x")} ${get("x")}) ${splat(1)})))
  (v128.store ${get("at")} ${half(`(f32x4.add ${get("x")} (f32x4.sub ${get("root")} ${splat(1)}))`)})
  (v128.store ${FURTHER} ${half(`(f32x4.add ${splat(1)} (f32x4.div ${get("x")} ${get("root")}))`)})`;
const SCALE = `(v128.store ${get("at")} (f32x4.mul ${get("x")} (v128.load ${FURTHER})))`;

// Goes through `count` numbers, four at a time and then singly. Places count numbers, not bytes.
function alongLists(body: (load: (list: string) => string, isWhole: boolean) => string): string {
  const pass = (size: number): string => {
    const load = (list: string): string =>
      `(${size > 1 ? "v128.load" : "v128.load32_zero"} ${addressIn(list)})`;
    return `(block $done (loop $numbers
      (br_if $done (i32.gt_s (i32.add ${get("i")} (i32.const ${size})) ${get("count")}))
      ${body(load, size > 1)}
      (drop ${advance("i", `(i32.const ${size})`)})
      (br $numbers)))`;
  };
  return pass(4) + pass(1);
}

function addressIn(list: string): string {
  return `(i32.shl (i32.add ${get(list)} ${get("i")}) (i32.const 2))`;
}

const MIX = `(func (export "mix")
  (param $count i32) (param $at i32) (param $a f32) (param $x i32) (param $b f32) (param $y i32)
  (local $i i32)
  ${alongLists((load, isWhole) => {
    const term = (by: string, list: string): string =>
      `(f32x4.mul (f32x4.splat ${get(by)}) ${load(list)})`;
    const mixed = `(f32x4.add ${term("a", "x")} ${term("b", "y")})`;
    return isWhole
      ? `(v128.store ${addressIn("at")} ${mixed})`
      : `(f32.store ${addressIn("at")} (f32x4.extract_lane 0 ${mixed}))`;
  })})`;

const DOT = `(func (export "dot") (param $count i32) (param $x i32) (param $y i32) (result f32)
  (local $i i32) (local $sum v128)
  ${alongLists((load) => `(local.set $sum (f32x4.add ${get("sum")} (f32x4.mul ${load("x")} ${load("y")})))`)}
  ${range(4)
    .map((lane) => `(f32x4.extract_lane ${lane} ${get("sum")})`)
    .reduce((sum, lane) => `(f32.add ${sum} ${lane})`)})`;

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
  compiled ??= new WebAssembly.Module(
    compile(`(module (import "workspace" "memory" (memory 1))
      ${rowsOfProduct(1)} ${rowsOfProduct(2)} ${alongRow("hinge", HINGE)} ${alongRow("scale", SCALE)}
      ${MIX} ${DOT})`),
  );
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
