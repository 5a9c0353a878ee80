/** The character between a number's whole part and its fraction. */
export type DecimalMark = "." | ",";

const WRITTEN: Record<DecimalMark, RegExp> = {
  ".": /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:(?:,\d\d)*,\d{3}|([, '’])\d{3}(?:\1\d{3})*))(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i,
  ",": /^[+-]?(?:(?:\d+|[1-9]\d{0,2}([. '’])\d{3}(?:\1\d{3})*)(?:,\d*)?|,\d+)(?:e[+-]?\d+)?$/i,
};
const WHOLE = /^-?\d+$/;

/** The number that `text` spells with the given decimal mark, or undefined. */
export function parseNumber(text: string, mark: DecimalMark): number | undefined {
  if (WHOLE.test(text)) return Number(text);
  const plain = text.normalize("NFKC").replace(/^'/, "").replace(/^[−–]/, "-");
  if (!WRITTEN[mark].test(plain)) return undefined;
  const ungrouped = plain.replace(mark === "." ? /[, '’]/g : /[. '’]/g, "");
  return Number(ungrouped.replace(",", "."));
}

/** The decimal mark that most of these texts prove: "12,5" proves one, "1,234" and "12" none. */
export function provenMark(texts: Iterable<string>): DecimalMark | undefined {
  let lead = 0;
  for (const text of texts) {
    if (!/[.,]/.test(text)) continue;
    if (parseNumber(text, ".") !== undefined) lead++;
    if (parseNumber(text, ",") !== undefined) lead--;
  }
  if (lead === 0) return undefined;
  return lead > 0 ? "." : ",";
}

/** Whether the text is a different number under each decimal mark, as "1.234" is. */
export function isAmbiguousNumber(text: string): boolean {
  return /^[+−–-]?[1-9]\d{0,2}[.,]\d{3}$/.test(text);
}

/** The truth value that a word spells, or undefined. */
export function parseBoolean(text: string): boolean | undefined {
  const word = text.normalize("NFKC");
  if (/^(true|t|yes|y|on|1([.,]0+)?|vrai|wahr|verdadero)\.?$/i.test(word)) return true;
  if (/^(false|f|no|n|off|0([.,]0+)?|faux|falsch|falso)\.?$/i.test(word)) return false;
  return undefined;
}
