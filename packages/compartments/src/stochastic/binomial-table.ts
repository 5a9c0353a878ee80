import { binomial, type Random } from "./draws.js";

/** Keeps a table to about a megabyte. */
const MOST_TRIALS = 1024;
/** Beyond this mean, the chance of no successes is too small to count up from. */
const LARGEST_MEAN = 200;
const GUIDES = 32;

/** The distribution for one number of trials, and where each equal slice of [0, 1) starts in it. */
interface Row {
  readonly cumulative: Float64Array;
  readonly starts: Uint16Array;
}

/** Exact binomial draws with one probability, by looking up cumulative chances that are kept. */
export class BinomialTable {
  private readonly rows: (Row | undefined)[];

  constructor(private readonly probability: number) {
    const most = probability > 0.5 ? 0 : Math.min(MOST_TRIALS, LARGEST_MEAN / probability);
    this.rows = Array.from({ length: most }, () => undefined);
  }

  draw(random: Random, trials: number): number {
    if (trials >= this.rows.length) return binomial(random, trials, this.probability);
    const { cumulative, starts } = (this.rows[trials] ??= rowFor(trials, this.probability));
    const uniform = random();
    let count = starts[(uniform * GUIDES) | 0];
    while (uniform >= cumulative[count]) count++;
    return count;
  }
}

function rowFor(trials: number, probability: number): Row {
  const odds = probability / (1 - probability);
  const cumulative: number[] = [];
  let mass = Math.exp(trials * Math.log1p(-probability));
  for (let count = 0, total = 0; total + mass > total; count++) {
    cumulative.push((total += mass));
    mass *= (odds * (trials - count)) / (count + 1);
  }
  // Rounding leaves the sum a hair off 1.
  cumulative[cumulative.length - 1] = 1;
  const starts = Uint16Array.from({ length: GUIDES }, (_, slice) =>
    cumulative.findIndex((total) => total > slice / GUIDES),
  );
  return { cumulative: Float64Array.from(cumulative), starts };
}
