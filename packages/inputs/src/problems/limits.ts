import { InputError } from "./input-error.js";
import { formatNumber } from "./repair.js";

/** The sizes past which an input is refused. Each is well above real use. */
export interface Limits {
  /** Bytes of a file, and of what a gzip file unpacks to. Default 16 GB. */
  readonly fileBytes: number;
  /** Bytes of what is held whole: an unpacked workbook, piped input. Default 250 MB. */
  readonly memoryBytes: number;
  /** Characters in one row of text, and so in any field. Default 1,000,000. */
  readonly rowLength: number;
  /** Rows kept from one table, after filtering. Default 2,000,000. */
  readonly rows: number;
  /** Cells of a workbook, counting to the farthest that is filled. Default 50,000,000. */
  readonly cells: number;
  /** Bytes of a configuration file. Default 2 MB. */
  readonly configBytes: number;
  /** Expansions of YAML aliases in a configuration file. Default 1,000. */
  readonly yamlAliases: number;
  /** Days from the first to the last date of a series. Default 40,000. */
  readonly days: number;
}

/** The default limits. */
export const LIMITS: Limits = Object.freeze({
  fileBytes: 16e9,
  memoryBytes: 250e6,
  rowLength: 1e6,
  rows: 2e6,
  cells: 50e6,
  configBytes: 2e6,
  yamlAliases: 1000,
  days: 40_000,
});

/** Refuses a file of which `what` (such as "bytes") numbers more than `limit`. */
export function checkLimit(file: string, size: number, limit: number, what: string): void {
  if (size <= limit) return;
  throw new InputError({
    code: "too-large",
    file,
    cause: `It has more than the limit of ${formatNumber(limit)} ${what}`,
    fix: "Check that it is the right file, or keep only the part that you need",
  });
}
