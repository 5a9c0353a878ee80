// The operations that the network spends its time on, as WebAssembly text with SIMD.
import { range } from "d3-array";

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

export const MODULE = `(module (import "workspace" "memory" (memory 1))
  ${rowsOfProduct(1)} ${rowsOfProduct(2)} ${alongRow("hinge", HINGE)} ${alongRow("scale", SCALE)}
  ${MIX} ${DOT})`;
