import { parse } from "#generated/grammar/mstm";
import type { Complex } from "../../math/complex.js";
import type { KeywordTable } from "./keyword.js";
import { KEYWORDS_2, KEYWORDS_3 } from "./keywords-2-3.js";
import { KEYWORDS_4 } from "./keywords-4.js";

export type Version = 2 | 3 | 4;

/** The words of one version. Directives shape the deck; keywords take a value. */
export interface Syntax {
  readonly version: Version;
  readonly name: string;
  readonly keywords: KeywordTable;
  readonly directives: readonly string[];
}

const DIRECTIVES_2 = ["sphere_sizes_and_positions", "end_of_options"];

export const SYNTAX: Readonly<Record<Version, Syntax>> = {
  2: { version: 2, name: "MSTM 2.2", keywords: KEYWORDS_2, directives: DIRECTIVES_2 },
  3: {
    version: 3,
    name: "MSTM 3.0",
    keywords: KEYWORDS_3,
    directives: [...DIRECTIVES_2, "new_run", "multiple_run", "begin_comment", "end_comment"],
  },
  4: {
    version: 4,
    name: "MSTM 4.0",
    keywords: KEYWORDS_4,
    directives: ["sphere_data", "end_of_sphere_data", "new_run", "loop_variable", "end_of_options"],
  },
};

export function knows({ keywords, directives }: Syntax, word: string): boolean {
  return Object.hasOwn(keywords, word) || directives.includes(word);
}

export const wordsOf = ({ keywords, directives }: Syntax): string[] => [
  ...Object.keys(keywords),
  ...directives,
];

/** Text is whatever is no value; "" is a value left out. */
export type Item = number | boolean | Complex | string;

const NUMERIC_START = /^[\s"']*[-+.(]?\.?\d/;

export const startsWithNumber = (line: string): boolean => NUMERIC_START.test(line);

/** The first word in lower case; undefined on an empty line or a comment. */
export function firstWord(line: string): string | undefined {
  return (parse(line, { startRule: "KeywordLine" }) as string | null) ?? undefined;
}

/**
 * Where semicolons part the values, a comma between digits is a decimal comma. A null is one of `2*`.
 * @param gapsAreNulls So is a value left out, as in `,4,,`.
 */
export function itemsOf(line: string, gapsAreNulls = false): (Item | null)[] {
  const text =
    /^[^!%#]*[\d)"]\s*;\s*[-+.\d("]/.test(line) && !line.includes(".")
      ? line.replace(/(?<=\d),(?=\d)/g, ".")
      : line;
  const items = parse(text, { startRule: "ValuesLine" }) as (Item | null)[];
  if (gapsAreNulls) return items.map((item) => (item === "" ? null : item));
  return items.slice(0, items.findLastIndex((item) => item !== "") + 1);
}

export const nameOn = (line: string): string => parse(line, { startRule: "NameLine" }) as string;

/** The lowest version that knows the deck's keywords. Its spheres may still raise 2 to 3. */
export function versionByKeywords(lines: readonly string[]): Version {
  let version: Version = 2;
  let inComment = false;
  for (let at = 0; at < lines.length; at++) {
    const word = startsWithNumber(lines[at]) ? undefined : firstWord(lines[at]);
    if (word === undefined) continue;
    if (inComment) inComment = word !== "end_comment";
    else if (word === "end_of_options") break;
    else if (knows(SYNTAX[3], word)) {
      if (!knows(SYNTAX[2], word)) version = 3;
      inComment = word === "begin_comment";
      if (SYNTAX[3].keywords[word]?.kind === "name") at++;
    } else if (knows(SYNTAX[4], word)) return 4;
  }
  return version;
}
