import { unitNamed } from "../units.js";
import { type Column, readColumnName, type Vocabulary } from "./column-name.js";

/** One way to cut a line into the names of columns. */
export interface Split {
  readonly columns: readonly Column[];
  /** What parts them, if not blanks. */
  readonly delimiter?: string;
}

const DELIMITERS = ["\t", ";", "|", ","];
/** Quotes and brackets keep a cell together. A quote that follows a letter is a double prime. */
const ENCLOSED = String.raw`(?<![^\s,;|])"(?:[^"]|"")*"|\([^()]*\)|\[[^[\]]*\]`;
/** As in "real part of the dielectric function". */
const LONGEST_NAME = 7;
/** Such a run of words is a piece of a sentence. */
const DANGLING = /^(?:of|the) | (?:of|the)$/i;

/** The cells between `delimiter`s, less the empty ones at the end. Several tabs or bars count as one. */
export function cellsBetween(text: string, delimiter: string): string[] {
  const cell = new RegExp(`(?:^|[${delimiter}])((?:${ENCLOSED}|[^${delimiter}])*)`, "g");
  const padded = text.startsWith(delimiter) ? ` ${text}` : text;
  const cells = [...padded.matchAll(cell)].map((match) => match[1].trim());
  if ("\t|".includes(delimiter)) return cells.filter((one) => one !== "");
  return cells.slice(0, cells.findLastIndex((one) => one.replaceAll('"', "") !== "") + 1);
}

export const wordsBetweenBlanks = (text: string): string[] =>
  text.match(new RegExp(String.raw`(?:${ENCLOSED}|\S)+`, "g")) ?? [];

export const delimitersIn = (text: string): string[] => DELIMITERS.filter((one) => text.includes(one));

/** Joins to each word the longest run of those after it that makes a name, such as "Refractive index". */
function phrases(words: readonly string[], vocabulary: Vocabulary): string[] {
  const found: string[] = [];
  for (let start = 0; start < words.length; ) {
    const run = (length: number): string => words.slice(start, start + length).join(" ");
    const isName = (length: number): boolean => {
      const { role, isLoose } = readColumnName(run(length), found.length, vocabulary);
      return role !== undefined && !isLoose && !DANGLING.test(run(length));
    };
    let length = Math.min(LONGEST_NAME, words.length - start);
    while (length > 1 && !isName(length)) length--;
    found.push(run(length));
    start += length;
  }
  return found;
}

const isBracketed = (word: string): boolean => /^[([]/.test(word);
/** m may be an index, and rad a radius. */
const isBareUnit = (word: string): boolean => !/^(?:m|rad)$/i.test(word) && unitNamed(word) !== undefined;

/** Joins to each name the unit after it. */
function withUnits(words: readonly string[], isUnit: (word: string) => boolean): string[] {
  const found: string[] = [];
  for (const word of words) {
    const followsName = found.length > 0 && !isBracketed(found[found.length - 1]);
    found.push(followsName && isUnit(word) ? `${found.pop()} ${word}` : word);
  }
  return found;
}

/** The cut of `text` that is best understood. `fits` says whether the rows below have so many values. */
export function splitHeader(text: string, vocabulary: Vocabulary, fits: (count: number) => boolean): Split {
  const words = withUnits(wordsBetweenBlanks(text), isBracketed);
  const cuts: [cells: string[], delimiter?: string][] = [
    ...delimitersIn(text).map((one): [string[], string] => [cellsBetween(text, one), one]),
    [words],
    [withUnits(words, isBareUnit)],
    [text.split(/\s{2,}/)],
    [phrases(words, vocabulary)],
  ];
  const splits = cuts.map(([cells, delimiter]) => ({
    columns: cells.map((cell, place) => readColumnName(cell, place, vocabulary)),
    delimiter,
  }));
  const merit = ({ columns }: Split): number => {
    const roles = new Set(columns.flatMap(({ role }) => role ?? []));
    const unknown = columns.filter(({ role }) => role === undefined).length;
    return 2 * roles.size - unknown / columns.length + (fits(columns.length) ? 3 : 0) - columns.length / 100;
  };
  return splits.reduce((best, split) => (merit(split) > merit(best) ? split : best), splits[0]);
}
