import type { Diagnostic, SourceLocation } from "../../config/diagnostic.js";
import type { TermsLayout } from "../../config/terms-layout.js";
import type { EulerAngles } from "../../math/geometry.js";
import { EULER_ANGLES } from "../header/vocabularies.js";
import { type Keyword, type KeywordContext, outsideMode, takeCountedFile, takeFileWord } from "./keyword.js";
import type { Statement } from "./statement.js";

const MOST_DIRECTIONS = 2e6;
/** An angle below this asks for a grid. */
const GRID_THRESHOLD = -1.5;
const ANGLES = ["α", "β", "γ"] as const;
const FULL_RANGES = [2 * Math.PI, Math.PI, 2 * Math.PI] as const;

/** An angle on a grid, from the share u of the way along it and the range M. */
type Spacing = (share: number, range: number) => number;

const evenInAngle: Spacing = (share, range) => share * range;
const evenInCosine: Spacing = (share, range) => Math.acos(Math.cos(range) + share * (1 - Math.cos(range)));

function takeAngles(statement: Statement): number[] {
  return ANGLES.map((name, axis) => {
    const angle = statement.real(`angle ${name}`);
    const inRange = name === "β" ? angle <= FULL_RANGES[axis] : angle < FULL_RANGES[axis];
    if (angle < GRID_THRESHOLD || (angle >= 0 && inRange)) return angle;
    throw statement.refusal({
      code: "bad-value",
      cause: `The angle ${name} is ${angle}, but must be from 0 to ${name === "β" ? "π" : "below 2π"}.`,
      remedy: "Give it in radians, not degrees; or write -K, with K ≥ 2, for a grid of K angles.",
    });
  });
}

/** Takes the divisors of the ranges, and lays the grid with α outermost. */
function takeGrid(statement: Statement, written: readonly number[], polarSpacing: Spacing): EulerAngles[] {
  const counts = written.map((angle) => (angle < 0 ? Math.round(-angle) : 1));
  const total = counts[0] * counts[1] * counts[2];
  if (total > MOST_DIRECTIONS) {
    const cause = `The grid has ${total} directions, and the limit is ${MOST_DIRECTIONS}.`;
    throw statement.refusal({ code: "too-large", cause, remedy: "Ask for fewer angles." });
  }
  const [alphas, betas, gammas] = written.map((angle, axis) => {
    const range =
      FULL_RANGES[axis] / Math.max(1, statement.optionalInteger(`divisor of ${ANGLES[axis]}`) ?? 1);
    const spacing = ANGLES[axis] === "β" ? polarSpacing : evenInAngle;
    const count = counts[axis];
    return angle < 0 ? Array.from({ length: count }, (_, i) => spacing((i + 0.5) / count, range)) : [angle];
  });
  return alphas.flatMap((alpha) =>
    betas.flatMap((beta) => gammas.map((gamma): EulerAngles => [alpha, beta, gamma])),
  );
}

/** A warning, if these angles are so large that they were probably meant as degrees. */
export function degreesWarning(angles: EulerAngles, location: SourceLocation): Diagnostic | undefined {
  if (angles.every((angle) => Math.abs(angle) <= 4 * Math.PI)) return undefined;
  return {
    code: "angle-in-degrees",
    cause: `The angles ${angles.join(", ")} are taken as radians, but one is above two full turns.`,
    remedy: "If they are in degrees, multiply them by π/180.",
    location,
  };
}

/** Each row's angles, and the values of its further columns. */
function takeAngleFile(
  statement: Statement,
  further: readonly string[],
  context: KeywordContext,
): { angles: EulerAngles; rest: Float64Array }[] {
  const file = statement.peek();
  const columns = [...ANGLES, ...further];
  const { values, lines } = takeCountedFile(
    statement,
    { columns, vocabulary: EULER_ANGLES, units: ["rad", "rad", "rad"] },
    context,
  );
  let warning: Diagnostic | undefined;
  const rows = lines.map((line, row) => {
    const fields = values.subarray(row * columns.length, (row + 1) * columns.length);
    const angles: EulerAngles = [fields[0], fields[1], fields[2]];
    warning ??= degreesWarning(angles, { file, line });
    return { angles, rest: fields.subarray(ANGLES.length) };
  });
  if (warning) context.warn(warning);
  return rows;
}

function takePolarisation(statement: Statement): TermsLayout["polarisation"] {
  const p = statement.integer("polarisation p");
  if (p === 1 || p === -1 || p === 2 || p === -2) return p;
  const remedy = "Write 1 for X, -1 for Y, 2 for right-circular or -2 for left-circular light.";
  throw statement.refusal({ code: "bad-value", cause: `There is no polarisation ${p}.`, remedy });
}

function readIncidence(statement: Statement, context: KeywordContext): void {
  const { deck } = context;
  const isPolarised = deck.layout.mode !== 2;
  if (takeFileWord(statement)) {
    const rows = takeAngleFile(statement, ["weight"], context);
    deck.incidences = rows.map(({ angles, rest }) => ({ angles, weight: rest[0] }));
    deck.layout.polarisation = isPolarised && statement.remaining > 0 ? takePolarisation(statement) : 1;
    return;
  }
  const written = takeAngles(statement);
  if (isPolarised) deck.layout.polarisation = takePolarisation(statement);
  const grid = takeGrid(statement, written, evenInCosine);
  deck.incidences = grid.map((angles) => ({ angles, weight: 1 / grid.length }));
}

export const DIRECTION_KEYWORDS: readonly Keyword[] = [
  {
    name: "Incidence",
    usage:
      "Incidence α β γ [na nb nc] in mode 2, Incidence α β γ p [na nb nc] in modes 1 and 3, or Incidence file NAME [p]",
    read: readIncidence,
  },
  {
    name: "ScatteringAngles",
    usage: "ScatteringAngles α β γ [na nb nc], or ScatteringAngles file NAME",
    idle: outsideMode(3),
    read: (statement, context) => {
      context.deck.scatteringAngles = takeFileWord(statement)
        ? takeAngleFile(statement, [], context).map(({ angles }) => angles)
        : takeGrid(statement, takeAngles(statement), evenInAngle);
    },
  },
];
