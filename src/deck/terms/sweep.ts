import { parse } from "#generated/grammar/sweep";
import { Refusal, type SourceLocation } from "../../config/diagnostic.js";
import { didYouMean } from "../did-you-mean.js";
import { Findings } from "../findings.js";
import type { SourceText } from "../input-files.js";
import { findKeyword } from "./keywords.js";
import { Statement } from "./statement.js";

/** Each writes a folder of its own. */
const MOST_POINTS = 10_000;
/** Far above any formula that a person writes, and it bounds the parser's depth. */
const LONGEST_EXPRESSION = 200;
/** A value is rounded to this many digits, so that 0.1 + 0.2 names a folder 0.3 and means it. */
const DIGITS = 15;

/** Matches a comment too, so that braces in one are passed over. */
const FORMULA = /(?:^|\s)#.*|\{([^{}]*)\}/g;

interface Parameter {
  readonly name: string;
  readonly values: readonly number[];
}

/** One deck of a sweep. */
export interface SweepPoint {
  /** Such as "gap=2,radius=30". */
  readonly label: string;
  readonly values: readonly number[];
  /** A line of the deck, by its index, with numbers in place of its {formulas}. */
  lineAt(index: number): string;
  /** The whole deck in that form. @throws Refusal if a formula has no value. */
  source(): SourceText;
}

const rounded = (value: number): number => Number(value.toPrecision(DIGITS));

function readValues(statement: Statement): number[] {
  if (statement.peek().toLowerCase() === "values") {
    statement.word("values");
    const values = [statement.real("value")];
    while (statement.remaining > 0) values.push(statement.real("value"));
    return values;
  }
  const [from, to] = [statement.real("first value"), statement.real("last value")];
  const steps = statement.integer("number of steps", 1, MOST_POINTS);
  return Array.from({ length: steps + 1 }, (_, j) => rounded((from * (steps - j) + to * j) / steps));
}

function readParameter(statement: Statement, earlier: readonly Parameter[]): Parameter {
  statement.word("keyword");
  const name = statement.word("name");
  if (!/^[a-z]\w*$/i.test(name) || name === "pi" || earlier.some((other) => other.name === name)) {
    const remedy = "Use a new name of letters, digits and underscores that begins with a letter.";
    throw statement.refusal({ code: "bad-value", cause: `"${name}" cannot name this sweep.`, remedy });
  }
  const values = [...new Set(readValues(statement))];
  statement.end();
  const points = earlier.reduce((count, other) => count * other.values.length, values.length);
  if (points <= MOST_POINTS) return { name, values };
  const cause = `The sweeps have ${points} points together, and the limit is ${MOST_POINTS}.`;
  throw statement.refusal({ code: "too-large", cause, remedy: "Take fewer steps." });
}

function evaluate(
  expression: string,
  values: ReadonlyMap<string, number>,
  used: Set<string>,
  location: SourceLocation,
): number {
  const refusal = (cause: string, remedy: string): Refusal =>
    new Refusal({ code: "bad-expression", cause, remedy, location });
  const lookUp = (name: string): number => {
    used.add(name);
    const value = name === "pi" ? Math.PI : values.get(name);
    if (value !== undefined) return value;
    throw refusal(
      `No Sweep is named "${name}".`,
      didYouMean(name, [...values.keys()], `Add: Sweep ${name} from to n.`),
    );
  };
  let value = Number.NaN;
  try {
    if (expression.length <= LONGEST_EXPRESSION) value = parse(expression, { lookUp }) as number;
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
  if (Number.isFinite(value)) return rounded(value);
  throw refusal(
    `{${expression.slice(0, LONGEST_EXPRESSION)}} is not arithmetic with a finite value.`,
    "Use numbers, swept names, pi, + - * / ^, brackets, sqrt, sin, cos and tan.",
  );
}

/** The decks that the Sweep lines stand for, the first sweep outermost. */
export function expandSweeps({ name: file, text }: SourceText): { names: string[]; points: SweepPoint[] } {
  const findings = new Findings();
  const lines = text.split("\n");
  const declared: (Parameter & { location: SourceLocation })[] = [];
  for (const [index, content] of lines.entries()) {
    if (!/^\s*sweep\s/i.test(content)) continue;
    const statement = new Statement(
      { file, line: index + 1, text: content },
      findKeyword("Sweep")?.usage ?? "",
    );
    const parameter = findings.attempt(() => readParameter(statement, declared));
    if (parameter) declared.push({ ...parameter, location: { file, line: index + 1 } });
  }
  findings.refuseIfFailed();

  const names = declared.map(({ name }) => name);
  const used = new Set<string>();
  const grid = declared.reduce<number[][]>(
    (rows, { values }) => rows.flatMap((row) => values.map((value) => [...row, value])),
    [[]],
  );
  const points = grid.map((values): SweepPoint => {
    const named = new Map(names.map((name, i) => [name, values[i]]));
    const lineAt = (index: number): string => {
      if (!lines[index].includes("{")) return lines[index];
      return lines[index].replaceAll(FORMULA, (whole, expression: string | undefined, at: number) => {
        const location = { file, line: index + 1, column: at + 1 };
        return expression === undefined
          ? whole
          : String(findings.attempt(() => evaluate(expression, named, used, location)));
      });
    };
    return {
      label: names.map((name, i) => `${name}=${values[i]}`).join(","),
      values,
      lineAt,
      source(): SourceText {
        const filled = lines.map((_, index) => lineAt(index));
        findings.refuseIfFailed();
        return { name: file, text: filled.join("\n") };
      },
    };
  });
  // The first point shows every fault of syntax, and which names are used.
  points[0].source();
  for (const { name, location } of declared.filter((parameter) => !used.has(parameter.name))) {
    const remedy = `Write {${name}} where its value belongs, or remove the sweep.`;
    findings.error({
      code: "bad-expression",
      cause: `Nothing in the deck depends on "${name}".`,
      remedy,
      location,
    });
  }
  findings.refuseIfFailed();
  return { names, points };
}
