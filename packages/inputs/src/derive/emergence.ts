/** One week of genomic surveillance. */
export interface SequenceCounts {
  readonly date: string;
  readonly total: number;
  /** Sequences of each variant, by its name in lower case. */
  readonly variants: Readonly<Record<string, number>>;
}

/** What counts as a variant having arrived. */
export interface EmergenceRule {
  /**
   * Weeks before this date are ignored, since they hold misdated sequences.
   * @defaultValue no week is ignored
   */
  readonly notBefore?: string;
  /**
   * The fewest sequences in all that a week must have.
   * @defaultValue 11
   */
  readonly minSequences?: number;
  /**
   * The fewest sequences of the variant.
   * @defaultValue 2
   */
  readonly minVariantSequences?: number;
  /**
   * The smallest share of the week's sequences that are the variant.
   * @defaultValue 0.01
   */
  readonly minShare?: number;
}

/** The date of the first week in which a variant meets the rule, or `null` if none does. */
export function emergenceDate(
  weeks: readonly SequenceCounts[],
  variant: string,
  rule: EmergenceRule = {},
): string | null {
  const { notBefore = "", minSequences = 11, minVariantSequences = 2, minShare = 0.01 } = rule;
  if (!(minSequences >= 0 && minVariantSequences >= 0 && minShare >= 0 && minShare <= 1)) {
    throw new RangeError("Emergence needs counts of 0 or more, and a share between 0 and 1.");
  }
  const name = variant.toLowerCase();
  const dates = weeks
    .filter(({ date, total, variants }) => {
      const count = Object.hasOwn(variants, name) ? variants[name] : 0;
      const enough = total >= minSequences && count >= minVariantSequences;
      return date >= notBefore && enough && count / total >= minShare;
    })
    .map((week) => week.date);
  return dates.sort().at(0) ?? null;
}
