import { readFileSync } from "node:fs";
import { Refusal } from "../../src/config/diagnostic.js";
import { NO_ESTIMATE } from "../../src/config/stated-error.js";
import { valueAt } from "./arrays.js";
import { commonOrders } from "./choices/changes.js";
import type { Draw } from "./draw.js";
import { imbalances } from "./energy.js";
import { type Finer, finerResults } from "./finer.js";
import { TERMS_CENTRED } from "./front-ends/terms.js";
import { errorsOf, type Worst, worstOf } from "./measure.js";
import { isMieProblem, mieArrays } from "./mie.js";
import { isPlainSphere, type Problem } from "./problem.js";
import type { Answer, Solver } from "./solve.js";

/** No error is held to less than this, which rounding and the iterative solver may leave. */
export const ROUNDING = 1e-8;
/** An error may be over the stated one now and then, but never by more than this factor. */
export const MOST_EXCESS = 3;
/** A result that states no error and draws no warning is this good. */
export const SILENT_ERROR = 0.05;
/** The finer result has settled once its own doubt is below this share of the error that it must judge. */
const SETTLED = 0.25;
/** An error over this many times the doubt is no artefact of the finer result. */
const CLEAR_OF_DOUBT = 4;

/** These stand among the warnings of accuracy, but say nothing against the numbers that are given. */
const NO_EXCUSE = ["imbedding-fallback", "no-valid-expansion"];

/** Warnings that a result is inexact. Others excuse nothing, since every problem that is drawn is sound. */
const ACCURACY_WARNINGS = ((): ReadonlySet<string> => {
  const [, section] = readFileSync("docs/messages.md", "utf8").split(/^## Accuracy$/m);
  const codes = [...section.split(/^## /m)[0].matchAll(/^\| `([a-z-]+)` \|/gm)].map(([, code]) => code);
  return new Set(codes.filter((code) => !NO_EXCUSE.includes(code)));
})();

export interface Violation {
  readonly law: string;
  readonly detail: string;
}

export interface Verdict {
  readonly violations: Violation[];
  /** "warned": it states no error, and says that it is inexact. "undecided": the finer result did not settle. */
  outcome: "judged" | "warned" | "undecided" | "refused" | "abandoned" | "crashed";
  warnings: readonly string[];
  refusal?: { readonly code: string; readonly message: string };
  /** The true error over the stated one. */
  ratio?: number;
}

/** What an answer promises: its stated error, or that of silence. */
interface Claim {
  readonly law: "stated-error" | "silence";
  readonly error: number;
  /** An error above this is a violation. */
  readonly limit: number;
}

function claimOf({ isAutomatic, statedError = NO_ESTIMATE, warnings }: Answer): Claim | undefined {
  if (isAutomatic && statedError < NO_ESTIMATE) {
    const error = Math.max(statedError, ROUNDING);
    return { law: "stated-error", error, limit: MOST_EXCESS * error };
  }
  if (warnings.some((code) => ACCURACY_WARNINGS.has(code))) return undefined;
  return { law: "silence", error: SILENT_ERROR, limit: SILENT_ERROR };
}

const describe = ({ name, error }: Worst, against: string, allowed: number): string =>
  `${name} is ${error.toExponential(1)} from ${against}, where ${allowed.toExponential(1)} is promised`;

/** The worst error against a finer result, if that has settled enough to tell. */
function decidedError(answer: Answer, { arrays, doubts }: Finer, claim: Claim): Worst | undefined {
  const errors = errorsOf(answer.arrays, arrays);
  const doubtOf = (name: string): number => doubts.get(name) ?? Infinity;
  const isSettled = ([name, error]: [string, number]): boolean =>
    doubtOf(name) <= SETTLED * claim.error || error + doubtOf(name) <= claim.error;
  if ([...errors].every(isSettled)) return worstOf(errors);
  const beyondDoubt = [...errors].filter(
    ([name, error]) => error - CLEAR_OF_DOUBT * doubtOf(name) > claim.limit,
  );
  return beyondDoubt.length > 0 ? worstOf(new Map(beyondDoubt)) : undefined;
}

function holdToEnergy(
  { arrays }: Answer,
  problem: Problem,
  claim: Omit<Claim, "law">,
  verdict: Verdict,
): void {
  const balances = imbalances(arrays, problem);
  if (balances.size > 0 && worstOf(balances).error > claim.limit)
    verdict.violations.push({ law: "energy", detail: describe(worstOf(balances), "holding", claim.error) });
}

async function holdToClaim(
  draw: Draw,
  answer: Answer,
  claim: Claim,
  solver: Solver,
  verdict: Verdict,
): Promise<void> {
  const { problem } = draw;
  const judge = (law: string, worst: Worst, against: string): boolean => {
    if (claim.law === "stated-error") verdict.ratio = Math.max(verdict.ratio ?? 0, worst.error / claim.error);
    if (worst.error > claim.limit)
      verdict.violations.push({ law, detail: describe(worst, against, claim.error) });
    return worst.error <= claim.limit;
  };
  holdToEnergy(answer, problem, claim, verdict);
  const isMie = isMieProblem(problem);
  if (isMie && !problem.sizes) {
    const errors = errorsOf(answer.arrays, mieArrays(problem));
    if (errors.size > 0 && !judge(`mie, ${claim.law}`, worstOf(errors), "Mie's")) return;
  }
  for await (const finer of finerResults(draw, answer.chosenOrder, solver)) {
    const worst = decidedError(answer, finer, claim);
    if (!worst) continue;
    if (isMie && problem.sizes) judge(`mie over sizes, ${claim.law}`, worst, "Mie's");
    else judge(claim.law, worst, "the finer result");
    return;
  }
  verdict.outcome = "undecided";
}

async function holdToChange(
  { problem, change, choices }: Draw,
  solver: Solver,
  verdict: Verdict,
): Promise<void> {
  const orders = commonOrders(problem);
  const law = choices[choices.length - 1];
  const before = await solver.solve(`before ${law}`, TERMS_CENTRED.write({ problem, orders }));
  // Summed about the scatterers, spheres conserve energy at any order.
  if (problem.bodies.every(isPlainSphere))
    holdToEnergy(before, problem, { error: ROUNDING, limit: MOST_EXCESS * ROUNDING }, verdict);
  const after = await solver.solve(
    `after ${law}`,
    change.frontEnd.write({ problem: change.problem, orders }),
  );
  const worst = worstOf(errorsOf(after.arrays, before.arrays, change.leaveOut));
  // Two T-matrices of one shape may each be off by their stated error.
  const allowed = ROUNDING + (before.statedError ?? 0) + (after.statedError ?? 0);
  if (worst.error > MOST_EXCESS * allowed)
    verdict.violations.push({
      law,
      detail: `in ${change.frontEnd.name}, ${describe(worst, "what it was", allowed)}`,
    });
}

function missingFrom({ arrays }: Answer, { problem }: Draw): string[] {
  const valid = arrays.point_is_valid;
  const blank = valid ? [...valid.data.keys()].filter((at) => valueAt(valid, [at]) === 0) : [];
  return [
    ...problem.expected.filter((name) => !arrays[name]),
    ...blank.map((at) => `the field at point ${at}`),
  ];
}

/** Runs a draw, and holds it to every law. */
export async function verdictOn(draw: Draw, solver: Solver): Promise<Verdict> {
  const verdict: Verdict = { violations: [], outcome: "judged", warnings: [] };
  try {
    const answer = await solver.solve(`audited: ${draw.frontEnd.name}`, draw.frontEnd.write(draw));
    verdict.warnings = answer.warnings;
    const missing = missingFrom(answer, draw);
    if (missing.length > 0)
      verdict.violations.push({ law: "complete", detail: `it lacks ${missing.join(", ")}` });
    const claim = claimOf(answer);
    if (claim) await holdToClaim(draw, answer, claim, solver, verdict);
    else verdict.outcome = "warned";
    if (claim && (answer.statedError ?? 0) >= NO_ESTIMATE)
      verdict.violations.push({ law: "silence", detail: "it vouches for no digit, and gives no warning" });
    await holdToChange(draw, solver, verdict);
  } catch (error) {
    const code = error instanceof Refusal ? error.diagnostics[0].code : undefined;
    if (code !== undefined && code !== "not-finite" && code !== "internal-error")
      return { ...verdict, outcome: "refused", refusal: { code, message: (error as Error).message } };
    verdict.violations.push({
      law: "no-crash",
      detail: (error as Error).stack?.split("\n", 3).join(" ") ?? String(error),
    });
    verdict.outcome = "crashed";
  }
  return verdict;
}
