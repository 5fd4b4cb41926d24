import type { Warn } from "../../config/diagnostic.js";
import type { OrdinaryMaterial } from "../../config/material.js";
import { complex } from "../../math/complex.js";
import { quoted } from "../did-you-mean.js";
import { readMaterialFile } from "../dielectric-table.js";
import { fortranNumber } from "../fortran-number.js";
import { unitNamed } from "../units.js";
import type { KeywordContext } from "./keyword.js";
import { type DeckLine, LARGEST_NUMBER, Statement } from "./statement.js";

const USAGE = `"Re Im" in quotes for a constant permittivity, or the name of a table`;

/** A name without quotes ends at a comma, as in Fortran. */
export function takeFileName(statement: Statement): string {
  const name = statement.word("file name");
  return statement.words[0].quoted ? name.trim() : name.replace(/,.*/, "");
}

/** TERMS ignores the rest of the row, even a word that was meant to say what the numbers are. */
function warnOfOption(statement: Statement, warn: Warn): void {
  const option = statement.words
    .slice(1)
    .find(
      ({ text }) =>
        /^(?:n,?k|index|(?:columns|units?)=.*)$/i.test(text) || (unitNamed(text)?.name ?? "nm") !== "nm",
    );
  if (!option) return;
  const cause = `${quoted(option.text)} is not used: a row of DielectricFunctions ends with its constant or its file.`;
  const remedy = "Under Materials, write index n=… k=…, or table file=NAME columns=wl,n,k unit=um.";
  warn(statement.diagnostic({ code: "unused-value", cause, remedy }));
}

/** A row of DielectricFunctions. */
export function readDielectricFunction(
  row: DeckLine,
  { deck, files, warn }: KeywordContext,
): OrdinaryMaterial {
  const statement = new Statement(row, USAGE);
  const name = takeFileName(statement);
  const { words } = statement;
  const written = words[0].quoted ? name : words.map(({ text }) => text).join(" ");
  const numbers = written.split(/[\s,]+/).map(fortranNumber);
  const [re, im, third] = numbers;
  warnOfOption(statement, warn);
  if (re === undefined || ((im === undefined || !words[0].quoted) && files.exists(name))) {
    const source = files.readText(name, statement.location);
    return readMaterialFile(source, { wavelengths: deck.wavelengths, from: statement.location }, warn);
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
