import { closeSync, openSync, readSync } from "node:fs";
import { StringDecoder } from "node:string_decoder";

export interface Line {
  /** In the file, from 1. */
  readonly number: number;
  readonly text: string;
}

const CHUNK_BYTES = 2 ** 20;

/** Lines that change from run to run: MSTM's date, Mishchenko's timing, and labelled dates and timings at large. */
const VOLATILE = /^\d{8} \d{6}\.\d+$|^[\s#]*(?:date|(?:(?:cpu|elapsed|run|wall|total) )?time)\s*[:=]/i;
/** MSTM's headings over such a line. */
const VOLATILE_HEADING = /^\s*(?:number iterations, error, solution time|number of processors:)$/;

/** The lines of a file that hold results: not blank ones, dates, timings or iteration counts. */
export function* resultLines(path: string): Generator<Line, void> {
  let number = 0;
  let underHeading = false;
  for (const raw of linesOf(path)) {
    const text = raw.trimEnd();
    number++;
    if (text === "") continue;
    if (!underHeading && !VOLATILE.test(text)) yield { number, text };
    underHeading = VOLATILE_HEADING.test(text);
  }
}

/** A map can be larger than the longest string, so the file is read in pieces. */
function* linesOf(path: string): Generator<string, void> {
  const descriptor = openSync(path, "r");
  try {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    const decoder = new StringDecoder();
    let rest = "";
    for (let size = readSync(descriptor, chunk); size > 0; size = readSync(descriptor, chunk)) {
      const lines = (rest + decoder.write(chunk.subarray(0, size))).split(/\r\n|\n|\r(?!$)/);
      rest = lines.pop() ?? "";
      yield* lines;
    }
    yield rest + decoder.end();
  } finally {
    closeSync(descriptor);
  }
}
