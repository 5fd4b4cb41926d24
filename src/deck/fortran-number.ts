import { parse } from "#generated/grammar/table";

const PLAIN_NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;

/** The finite number that `word` spells in Fortran, if it does. */
export function fortranNumber(word: string): number | undefined {
  const value = PLAIN_NUMBER.test(word) ? Number(word) : parse(word, { startRule: "NumberLine" });
  return Number.isFinite(value) ? (value as number) : undefined;
}
