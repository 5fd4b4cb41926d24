import type { Finding } from "./audit.js";
import { TABLES } from "./draw.js";
import { MOST_EXCESS } from "./laws.js";

/** The true error must be under the stated one in this share of the draws that state one. */
const LEAST_HONEST_SHARE = 0.99;
/** An audit that may not judge, or may refuse, proves nothing: these are the most that each may have of the draws. */
const MOST_SHARES = { undecided: 0.05, abandoned: 0.01, refused: 0.03, warned: 0.3 };
const RATIO_STEPS = [0.01, 0.1, 0.3, 1, MOST_EXCESS, Infinity];
const SLOWEST_NAMED = 5;

function counts(names: readonly string[], first: readonly string[] = []): string {
  const found = new Map(first.map((name) => [name, 0]));
  for (const name of names) found.set(name, (found.get(name) ?? 0) + 1);
  return [...found].map(([name, count]) => `${name} ${count}`).join(", ") || "none";
}

const ratiosOf = (findings: readonly Finding[]): number[] => findings.flatMap(({ ratio }) => ratio ?? []);

export const headingOf = ({ seed, choices }: Pick<Finding, "seed" | "choices">): string =>
  `seed ${seed} (${choices.join(" ")})`;

export const violationsOf = (finding: Finding): string[] =>
  finding.violations.map(({ law, detail }) => `${headingOf(finding)}\n  ${law}: ${detail}`);

/** The bounds on a whole audit that it breaks. A short one may have one draw of each kind. */
export function brokenBounds(findings: readonly Finding[]): string[] {
  const ratios = ratiosOf(findings);
  const bound = (what: string, count: number, among: number, share: number): string[] =>
    count > Math.max(1, share * among)
      ? [`${count} of ${among} ${what}: over ${Math.round(100 * share)}%`]
      : [];
  return [
    ...bound(
      "stated errors are too small",
      ratios.filter((ratio) => ratio > 1).length,
      ratios.length,
      1 - LEAST_HONEST_SHARE,
    ),
    ...Object.entries(MOST_SHARES).flatMap(([outcome, share]) =>
      bound(
        `draws are ${outcome}`,
        findings.filter((one) => one.outcome === outcome).length,
        findings.length,
        share,
      ),
    ),
  ];
}

function ratioLines(findings: readonly Finding[]): string[] {
  const ratios = ratiosOf(findings);
  if (ratios.length === 0) return [];
  const worst = findings.reduce((most, one) => ((one.ratio ?? -1) > (most.ratio ?? -1) ? one : most));
  const stepOf = (ratio: number): string => {
    const step = RATIO_STEPS.find((top) => ratio <= top);
    return step === Infinity ? `over ${MOST_EXCESS}:` : `to ${step}:`;
  };
  const share = (100 * ratios.filter((ratio) => ratio <= 1).length) / ratios.length;
  return [
    `true over stated error: ${counts(ratios.map(stepOf), RATIO_STEPS.map(stepOf))}`,
    `  under 1 in ${share.toFixed(1)}% of ${ratios.length}; at most ${worst.ratio?.toPrecision(3)}, for seed ${worst.seed}`,
  ];
}

export function tallyOf(findings: readonly Finding[]): string {
  const seedsWhere = (holds: (one: Finding) => boolean): string =>
    findings
      .filter(holds)
      .map(({ seed }) => seed)
      .sort((a, b) => a - b)
      .join(" ") || "none";
  const slowest = findings.toSorted((a, b) => b.seconds - a.seconds).slice(0, SLOWEST_NAMED);
  const seconds = findings.reduce((sum, one) => sum + one.seconds, 0);
  return [
    `${findings.length} draws in ${seconds.toFixed(0)} s of processor time`,
    ...Object.entries(TABLES).map(
      ([title, table], at) =>
        `  ${title}: ${counts(
          findings.map(({ choices }) => choices[at]),
          table.map(({ name }) => name),
        )}`,
    ),
    `slowest: ${slowest.map((one) => `seed ${one.seed} ${one.seconds.toFixed(1)} s`).join(", ")}`,
    `outcomes: ${counts(
      findings.map(({ outcome }) => outcome),
      ["judged", ...Object.keys(MOST_SHARES)],
    )}`,
    `  abandoned seeds: ${seedsWhere(({ outcome }) => outcome === "abandoned")}`,
    `  undecided seeds: ${seedsWhere(({ outcome }) => outcome === "undecided")}`,
    `refusals: ${counts(findings.flatMap(({ refusal }) => refusal?.code ?? []))}`,
    `  seeds: ${seedsWhere(({ outcome }) => outcome === "refused")}`,
    `warnings: ${counts(findings.flatMap(({ warnings }) => warnings))}`,
    ...ratioLines(findings),
    `  seeds from 1 to ${MOST_EXCESS}: ${seedsWhere(({ ratio = 0 }) => ratio > 1 && ratio <= MOST_EXCESS)}`,
    `violations: ${counts(findings.flatMap(({ violations }) => violations.map(({ law }) => `[${law}]`)))}`,
    ...brokenBounds(findings),
  ].join("\n");
}
