import {
  COARSEST_ORDER_TOLERANCE,
  DEFAULT_ORDER_TOLERANCE,
  FINEST_ORDER_TOLERANCE,
} from "../../config/automatic-orders.js";
import { Refusal } from "../../config/diagnostic.js";
import { ORIGIN, type Vector3 } from "../../math/geometry.js";
import { quoted } from "../did-you-mean.js";
import { fortranNumber } from "../fortran-number.js";
import { SPECTRUM } from "../header/vocabularies.js";
import { type Keyword, type KeywordContext, takeCountedFile, takeFileWord } from "./keyword.js";
import { DEFAULT_SHARE_EXPONENT } from "./settings.js";
import { LARGEST_NUMBER, type Statement } from "./statement.js";

const MOST_WAVELENGTH_STEPS = 1e6;
/** Ten times what a sphere of size parameter 10⁴ needs. */
const HIGHEST_CUTOFF = 1e5;

function readModeAndScheme(statement: Statement, { deck }: KeywordContext): void {
  const earlier = [...deck.given.keys()].find((name) => name !== "ModeAndScheme");
  const { location } = statement;
  deck.layout.mode = statement.integer("mode", 1, 3) as 1 | 2 | 3;
  deck.scheme = statement.integer("scheme", 0, 3);
  if (earlier === undefined) return;
  const cause = `ModeAndScheme comes after ${earlier}, but sets how other keywords are read.`;
  throw statement.refusal(
    { code: "misplaced-keyword", cause, remedy: "Make it the first keyword." },
    location,
  );
}

function wavelengthsInFile(statement: Statement, context: KeywordContext): number[] {
  const file = statement.peek();
  const { values, lines, written } = takeCountedFile(
    statement,
    { columns: ["wavelength"], vocabulary: SPECTRUM, units: ["nm"] },
    context,
  );
  context.deck.written.wavelengths = written;
  const bad = values.findIndex((value) => value < 1 / LARGEST_NUMBER || value > LARGEST_NUMBER);
  if (bad < 0) return [...values];
  throw new Refusal({
    code: "bad-value",
    cause: `${values[bad]} cannot be a wavelength.`,
    remedy: "Give vacuum wavelengths in nm, above zero.",
    location: { file, line: lines[bad] },
  });
}

function wavelengthsOnLine(statement: Statement, { warn }: KeywordContext): number[] {
  const first = statement.positive("wavelength");
  if (statement.remaining < 2) {
    const unused = statement.peek();
    const cause = `The one wavelength is ${first} nm; ${quoted(unused)} is not used.`;
    if (!/^(nm)?$/i.test(unused)) warn(statement.diagnostic({ code: "unused-value", cause }));
    return [first];
  }
  const last = statement.real("last wavelength");
  const steps = statement.integer("number of steps", -Infinity, MOST_WAVELENGTH_STEPS);
  if (steps <= 0) return [first];
  const wavelengths = Array.from({ length: steps + 1 }, (_, j) => first + j * ((last - first) / steps));
  if (wavelengths[steps] >= 1 / LARGEST_NUMBER) return wavelengths;
  throw statement.refusal({
    code: "bad-value",
    cause: `The last wavelength is ${last}, but must be above zero.`,
  });
}

function readMedium(statement: Statement, { deck, warn }: KeywordContext): void {
  if (/^[a-z]/i.test(statement.peek())) {
    deck.medium = statement.word("material");
    statement.end();
    return;
  }
  const value = statement.real("permittivity");
  if (Math.abs(value) < 1 / LARGEST_NUMBER) {
    throw statement.refusal({ code: "bad-value", cause: "The host's permittivity cannot be zero." });
  }
  deck.medium = value < 0 ? value ** 2 : value;
  if (fortranNumber(statement.peek())) {
    const cause = `${quoted(statement.peek())} is not used: the host has no imaginary part.`;
    warn(statement.diagnostic({ code: "unused-value", cause }));
  }
}

function takeTolerance(statement: Statement): number {
  const tolerance = statement.remaining > 0 ? statement.real("tolerance") : DEFAULT_ORDER_TOLERANCE;
  statement.end();
  if (tolerance >= FINEST_ORDER_TOLERANCE && tolerance <= COARSEST_ORDER_TOLERANCE) return tolerance;
  const cause = `The tolerance is ${tolerance}, but must be from ${FINEST_ORDER_TOLERANCE} to ${COARSEST_ORDER_TOLERANCE}.`;
  throw statement.refusal({ code: "bad-value", cause });
}

function readCutoff(statement: Statement, { deck }: KeywordContext): void {
  const automatic = statement.peek().toLowerCase() === "auto" && statement.word("auto");
  deck.orderTolerance = automatic ? takeTolerance(statement) : undefined;
  if (automatic) return;
  deck.order = statement.integer("cutoff n1", 1, HIGHEST_CUTOFF);
  deck.collectiveOrder = statement.optionalInteger("cutoff n2", deck.order, HIGHEST_CUTOFF) ?? deck.order;
  deck.layout.negligibleShare =
    10 ** (statement.optionalInteger("exponent t", -Infinity, -1) ?? DEFAULT_SHARE_EXPONENT);
}

export const takePoint = (statement: Statement): Vector3 => [
  statement.real("x coordinate"),
  statement.real("y coordinate"),
  statement.real("z coordinate"),
];

/** What is solved, in which light and host, and how. */
export const PROBLEM_KEYWORDS: readonly Keyword[] = [
  {
    name: "ModeAndScheme",
    usage:
      "ModeAndScheme M S, with M = 1 (near field), 2 (cross-sections) or 3 (polarimetry), and S = 0 to 3",
    read: readModeAndScheme,
  },
  {
    name: "Wavelength",
    usage: "Wavelength L, or Wavelength L1 L2 steps, in nm; or Wavelength file NAME",
    read: (statement, context) => {
      // Should the line be faulty, tables must not be held against the default.
      context.deck.wavelengths = [];
      context.deck.written.wavelengths = undefined;
      const reader = takeFileWord(statement) ? wavelengthsInFile : wavelengthsOnLine;
      context.deck.wavelengths = reader(statement, context);
    },
  },
  {
    name: "Medium",
    usage: "Medium X, with X a permittivity, minus an index, or a material",
    read: readMedium,
  },
  {
    name: "MultipoleCutoff",
    usage: "MultipoleCutoff n1 [n2 [t]], with 1 ≤ n1 ≤ n2 and t < 0, or MultipoleCutoff auto [tolerance]",
    read: readCutoff,
  },
  {
    name: "GaussianBeam",
    usage: "GaussianBeam waist [x y z], with the waist radius and the focus in nm",
    read: (statement, { deck }) => {
      const waist = statement.positive("waist radius");
      deck.beam = { waist, focus: statement.remaining > 0 ? takePoint(statement) : ORIGIN };
    },
  },
  {
    name: "DipoleSource",
    usage: "DipoleSource N",
    row: /^[+\-.\d]/,
    read: (statement) => {
      throw statement.refusal({
        code: "unsupported-keyword",
        cause:
          "DipoleSource is not supported; it is unfinished in TERMS too, where its fields come out zero.",
        remedy: "Remove it and its rows. For the decay rates of a dipole, use Emitters.",
      });
    },
  },
  { name: "DisableStoutBalancing", usage: "DisableStoutBalancing" },
  {
    name: "BalanceScale",
    usage: "BalanceScale s",
    read: (statement, { deck }) => {
      deck.balanceScale = statement.positive("scale");
    },
  },
  // These choose among numerical routes of TERMS that all give the same numbers.
  { name: "DisableRTR", usage: "DisableRTR" },
  { name: "TransInverse", usage: "TransInverse" },
  { name: "Solver", usage: "Solver i" },
];
