import type { OrdinaryMaterial } from "../../config/material.js";
import { complex } from "../../math/complex.js";
import { quoted } from "../did-you-mean.js";
import { readDielectricTable } from "../dielectric-table.js";
import { fortranNumber } from "../fortran-number.js";
import { isRefractiveIndexFile, readRefractiveIndex } from "../refractive-index/index.js";
import type { KeywordContext } from "./keyword.js";
import { type DeckLine, LARGEST_NUMBER, Statement } from "./statement.js";

const USAGE = `"Re Im" in quotes for a constant permittivity, or the name of a table`;

/** A name without quotes ends at a comma, as in Fortran. */
export function takeFileName(statement: Statement): string {
  const name = statement.word("file name");
  return statement.words[0].quoted ? name.trim() : name.replace(/,.*/, "");
}

/** A row of DielectricFunctions. */
export function readDielectricFunction(row: DeckLine, { files, warn }: KeywordContext): OrdinaryMaterial {
  const statement = new Statement(row, USAGE);
  const name = takeFileName(statement);
  const { words } = statement;
  const written = words[0].quoted ? name : words.map(({ text }) => text).join(" ");
  const numbers = written.split(/[\s,]+/).map(fortranNumber);
  const [re, im, third] = numbers;
  if (re === undefined || ((im === undefined || !words[0].quoted) && files.exists(name))) {
    const source = files.readText(name, statement.location);
    if (isRefractiveIndexFile(source)) return readRefractiveIndex(source, statement.location);
    return readDielectricTable(source, statement.location, warn);
  }
  if (third !== undefined && /(?:^|\s)[+-]?\d+,\d/.test(written)) {
    throw statement.refusal({
      code: "ambiguous-comma",
      cause: `A comma in ${quoted(written)} could be a decimal mark, or could part two numbers.`,
      remedy: "Write two numbers, with points for decimals.",
    });
  }
  if (im === undefined || Math.hypot(re, im) > LARGEST_NUMBER) {
    const cause = `${quoted(written)} is neither a file nor two numbers below ${LARGEST_NUMBER}.`;
    throw statement.refusal({ code: "bad-number", cause });
  }
  return { kind: "constant", permittivity: complex(re, im) };
}
