// V8 optimises JavaScript on threads of its own, anew for every worker, and they compete with the
// workers for cores. Our time goes on WebAssembly, so most of that effort is never repaid.
import { setFlagsFromString } from "node:v8";

/** Each has the last major version of V8 that gains by it. Later ones may not even know it. */
const FLAGS = [
  { flag: "--max-inlined-bytecode-size-cumulative=100", until: 12 },
  { flag: "--interrupt-budget=400000", until: 11 },
];

/** Has V8 inline less, and wait longer before it optimises. No result depends on either. */
export function spareTheOptimiser(): void {
  const major = Number.parseInt(process.versions.v8);
  for (const { flag, until } of FLAGS) if (major <= until) setFlagsFromString(flag);
}
