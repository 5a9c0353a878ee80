/** A name without case, accents, spaces or punctuation, so that its spellings compare equal. */
export function nameKey(name: string): string {
  return name
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

const PLAIN = /^[ -~]*$/;
// eslint-disable-next-line no-control-regex -- these are what it removes
const INVISIBLE = /\x1b\[[0-9;]*m|[\0\u200b\ufeff]/g;

/** Text without its padding or invisible characters, and with accents composed. */
export function cleanText(text: string): string {
  if (PLAIN.test(text)) return text.trim();
  return text
    .replace(INVISIBLE, "")
    .replace(/[\u00a0\u202f\u2009]/g, " ")
    .normalize("NFC")
    .trim();
}
