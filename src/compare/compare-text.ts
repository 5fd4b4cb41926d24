import { type PrintedNumber, splitLine } from "./printed-numbers.js";
import { type Line, resultLines } from "./result-lines.js";
import type { Tally } from "./tally.js";

/** Characters of a line that a report quotes. */
const QUOTED_LENGTH = 60;
const NOT_FINITE = /nan|inf/i;

type Lines = Generator<Line, void>;

/** Line by line: the words must be equal, and the numbers close. */
export function compareText(oursPath: string, referencePath: string, tally: Tally): void {
  const ours = keptLines(oursPath, tally);
  const reference = keptLines(referencePath, tally);
  for (;;) {
    const [a, b] = [ours.next().value, reference.next().value];
    if (a && b) compareLines(a, b, tally);
    else {
      if (a) tally.mismatch(`line ${a.number} and all after it are not in the reference`);
      if (b) tally.mismatch(`ours ends before line ${b.number} of the reference`);
      break;
    }
  }
  ours.return();
  reference.return();
}

/**
 * TERMS's matrix dumps: a line with the size, then `row column Re Im` by rows. An entry that is left out is zero,
 * and one program may hold rounding noise where the other has none.
 */
export function compareSparse(oursPath: string, referencePath: string, tally: Tally): void {
  const ours = keptLines(oursPath, tally);
  const reference = keptLines(referencePath, tally);
  const [oursSize, referenceSize] = [ours.next().value, reference.next().value];
  if (oursSize && referenceSize) compareLines(oursSize, referenceSize, tally);
  else if (oursSize || referenceSize) tally.mismatch("one of the two is empty");
  let [a, b] = [nextEntry(ours, tally), nextEntry(reference, tally)];
  while (a || b) {
    const order = a && b ? a[0].value - b[0].value || a[1].value - b[1].value : a ? -1 : 1;
    const [here, there] = [order <= 0 ? a : undefined, order >= 0 ? b : undefined];
    const [row, column] = here ?? there ?? [];
    for (const [field, part] of [[2, "Re"] as const, [3, "Im"] as const]) {
      const where = (): string => `${part} of entry (${row.value}, ${column.value})`;
      compareNumbers(here?.[field] ?? ABSENT, there?.[field] ?? ABSENT, tally, where);
    }
    if (here) a = nextEntry(ours, tally);
    if (there) b = nextEntry(reference, tally);
  }
}

const ABSENT: PrintedNumber = { value: 0, unit: 0 };

function nextEntry(lines: Lines, tally: Tally): PrintedNumber[] | undefined {
  for (let line = lines.next().value; line; line = lines.next().value) {
    const { words, numbers } = splitLine(line.text);
    if (words === "\0".repeat(4)) return numbers;
    tally.mismatch(`line ${line.number} is not an entry of a matrix: ${quote(line)}`);
  }
  return undefined;
}

function* keptLines(path: string, tally: Tally): Lines {
  for (const line of resultLines(path)) if (!tally.ignores(line.text)) yield line;
}

function compareLines(ours: Line, reference: Line, tally: Tally): void {
  if (ours.text === reference.text && !NOT_FINITE.test(ours.text)) return;
  const [a, b] = [splitLine(ours.text), splitLine(reference.text)];
  const place = `line ${ours.number}${ours.number === reference.number ? "" : ` (${reference.number} in the reference)`}`;
  if (a.numbers.length !== b.numbers.length) {
    tally.mismatch(`${place}: ${a.numbers.length} numbers against ${b.numbers.length}, in ${quote(ours)}`);
  } else if (a.words !== b.words) tally.mismatch(`${place}: ${quote(ours)} against ${quote(reference)}`);
  else {
    for (const [j, number] of a.numbers.entries()) {
      compareNumbers(number, b.numbers[j], tally, () => `${place}, column ${j + 1}`);
    }
  }
}

/** Rounding moves each by up to half of its own last digit. */
function compareNumbers(
  ours: PrintedNumber,
  reference: PrintedNumber,
  tally: Tally,
  where: () => string,
): void {
  tally.numbers(ours.value, reference.value, (ours.unit + reference.unit) / 2, where);
}

function quote({ text }: Line): string {
  const plain = text.trim().replace(/\s+/g, " ");
  return `"${plain.length > QUOTED_LENGTH ? `${plain.slice(0, QUOTED_LENGTH)}…` : plain}"`;
}
