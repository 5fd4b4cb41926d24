import { Refusal, type Warn } from "../../config/diagnostic.js";
import type { TMatrix } from "../../config/t-matrix.js";
import { Findings } from "../findings.js";
import { fortranNumber } from "../fortran-number.js";
import type { SourceText } from "../input-files.js";
import { appendRow, checkRowCount, isHeading } from "../number-table.js";
import { type TableRow, tableRows } from "../table-rows.js";
import { matchWavelengths, type StoredSpectrum, type StoredWavelength } from "./match-wavelengths.js";
import { buildTMatrix, type EntrySource, isWave, type TMatrixQuery, type Wave } from "./t-matrix-builder.js";

const COLUMNS = ["s", "s'", "n", "n'", "m", "m'", "Re T", "Im T"];

interface Block extends StoredWavelength {
  readonly line: number;
  readonly count: number;
  /** The numbers of the rows within the count, row after row. */
  readonly values: number[];
  found: number;
}

/** The number at the start of `text`, where a comma may be a decimal mark. */
function leadingNumber(text = ""): number | undefined {
  const written = /^[\s,;"]*([+-]?\d+,\d+(?=[\s;"]|$)|[^\s,;"]+)/.exec(text)?.[1] ?? "";
  return fortranNumber(written.replace(",", "."));
}

/** A line such as "# lambda= 400 nelements= 136" opens a block. */
function openedBlock({ text, line }: TableRow): Block | undefined {
  if (!text.includes("=")) return undefined;
  const [, wavelength, count] = text.split("=", 3).map((part) => leadingNumber(part));
  if (wavelength === undefined || count === undefined || !Number.isInteger(count) || count < 0)
    return undefined;
  const hostPermittivity = leadingNumber(/eps_med\s*=(.*)/i.exec(text)?.[1]);
  return { wavelength, hostPermittivity, line, count, values: [], found: 0 };
}

/** The row's wave and the column's, of the entry whose numbers begin at `start`. */
function wavesAt(values: readonly number[], start: number): Wave[] {
  return [start, start + 1].map((at) => ({ type: values[at] - 1, n: values[at + 2], m: values[at + 4] }));
}

function entriesOf({ values }: Block): EntrySource {
  return {
    order: Infinity,
    isSummed: false,
    forEach(visit): void {
      for (let start = 0; start < values.length; start += COLUMNS.length) {
        const [[row, column], re, im] = [wavesAt(values, start), values[start + 6], values[start + 7]];
        if (re !== 0 || im !== 0) visit(row, column, re, im);
      }
    },
  };
}

function addRow(block: Block, row: TableRow, file: string, findings: Findings): void {
  if (++block.found > block.count) return;
  const start = block.values.length;
  const fault = appendRow(block.values, row, COLUMNS, file);
  if (fault) findings.error(fault);
  else {
    if (wavesAt(block.values, start).every((wave) => isWave(wave) && (wave.type === 0 || wave.type === 1)))
      return;
    findings.error({
      code: "bad-value",
      cause: `The indices ${row.fields.slice(0, 6).join(" ")} name no pair of waves.`,
      remedy: `Write each row as: ${COLUMNS.join(", ")}, with s = 1 or 2, n ≥ 1 and |m| ≤ n.`,
      location: { file, line: row.line },
    });
  }
}

function withoutHeader(file: string, line?: number): Refusal {
  return new Refusal({
    code: "bad-t-matrix-file",
    cause: "No line gives the wavelength and the number of entries of a T-matrix here.",
    remedy: "Put a line such as # lambda= 400 nelements= 136 above the entries of each wavelength.",
    location: { file, line },
  });
}

function readBlocks(source: SourceText, warn: Warn): Block[] {
  const findings = new Findings();
  const blocks: Block[] = [];
  for (const row of tableRows(source, COLUMNS.length)) {
    const opened = openedBlock(row);
    const current = blocks.at(-1);
    if (opened) blocks.push(opened);
    else if (isHeading(row, COLUMNS.length)) continue;
    else if (current) addRow(current, row, source.name, findings);
    else if (row.line > 1) throw withoutHeader(source.name, row.line);
  }
  // The first line is a title, even one that looks as if it opened a block.
  if (blocks[0]?.line === 1 && blocks[0].found === 0) blocks.shift();
  if (blocks.length === 0) throw withoutHeader(source.name);
  for (const block of blocks) findings.attempt(() => checkRowCount(source.name, block, block.found, warn));
  findings.refuseIfFailed();
  return blocks;
}

/** A file in TERMS's text format. */
export function openTextFile(source: SourceText, warn: Warn): StoredSpectrum {
  const blocks = readBlocks(source, warn);
  return { spectrum: blocks, read: (index, query) => buildTMatrix(entriesOf(blocks[index]), query) };
}

/** The T-matrices at the deck's wavelengths. */
export function readTextTMatrices(source: SourceText, query: TMatrixQuery, warn: Warn): TMatrix[] {
  const { spectrum, read } = openTextFile(source, warn);
  return matchWavelengths(source.name, spectrum, query, warn).map((match) => read(match, query));
}
