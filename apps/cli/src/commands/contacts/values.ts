import { InvalidArgumentError } from "commander";

const DECIMAL = /^(\d+\.?\d*|\.\d+)(e-?\d+)?$/i;

/** Parses an option's value as a number above 0. */
export function positiveNumber(text: string): number {
  if (DECIMAL.test(text) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("Give a number above 0, such as 0.8.");
}

/** Parses an option's value as comma-separated numbers of 0 or more. */
export function numberList(text: string): number[] {
  const words = text.split(",").map((word) => word.trim());
  if (words.every((word) => DECIMAL.test(word))) return words.map(Number);
  throw new InvalidArgumentError("Give numbers separated by commas, such as 0,15,65.");
}
