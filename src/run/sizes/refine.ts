import type { RefinedSizes, SizeNode } from "../../config/angular.js";
import type { Results } from "../../config/results.js";
import type { RunConfig } from "../../config/run-config.js";
import type { Range } from "../../config/size-distribution.js";
import { firstPanels, logMoments, PANEL_RULE, panelNodes, TAIL_SHARE } from "../../config/size-panels.js";
import { weightedMean } from "../size-average.js";
import { meanSquare, nullRules } from "./null-rules.js";
import { hiddenVariances, type Resonators, resonatorsOf } from "./resonances.js";
import { type Watched, watchedOf } from "./watched.js";

const NODES = PANEL_RULE.nodes.length;
/** How many of a panel's last Legendre coefficients measure its error. Fewer could all be small by chance. */
const LAST_DEGREES = 4;
/** What the nodes do not resolve acts as noise. The error that is stated is this many of its standard errors. */
const STANDARD_ERRORS = 3;
/** Each round halves the worst panels, as many as hold this share of the squared error. */
const HALVED_SHARE = 0.7;
/** The number of the first panel. The halves of panel p are 2p and 2p + 1, so a number always means the same range. */
const FIRST_ID = 8;
/** No panel has a number as high as this: it would be a ten-millionth of a first one. */
const MOST_PANELS = 2 ** 26;
export const MOST_SIZE_IDS = NODES * MOST_PANELS;

/** A size, and a number that stands for it in every attempt at the job. */
export interface NumberedSize {
  readonly id: number;
  readonly scale: number;
}

export interface SizeSolver {
  /** One for each size, in order. */
  solve(sizes: readonly NumberedSize[]): Iterable<Results>;
  /** Whether the work so far leaves room for more. */
  mayGoOn(): boolean;
}

interface Span {
  readonly id: number;
  readonly range: Range;
}

interface Panel extends Span {
  /** Its share of the particles, and their mean. */
  readonly weight: number;
  readonly mean: Results;
  /** For each watched number: the integral of its scale, and the square of its standard error. */
  readonly scales: Float64Array;
  readonly variances: Float64Array;
}

const NULL_RULES = nullRules(
  PANEL_RULE.nodes.map((node) => 2 * node - 1),
  NODES,
  LAST_DEGREES,
);

function panelOf(
  span: Span,
  nodes: readonly SizeNode[],
  parts: readonly Results[],
  config: RunConfig,
  resonators: Resonators,
): Panel {
  const weight = nodes.reduce((sum, node) => sum + node.weight, 0);
  const watched = parts.map((part) => watchedOf(part, config));
  const width = span.range[1] - span.range[0];
  const hidden = nodes.map((node, i) =>
    hiddenVariances(resonators, node, width * PANEL_RULE.weights[i], watched[i]),
  );
  const sum = (term: (i: number) => number): number =>
    nodes.reduce((total, node, i) => total + node.weight * term(i), 0);
  const seen = (at: number): number =>
    meanSquare(
      NULL_RULES,
      nodes.map((node, i) => node.weight * watched[i][at].value),
    );
  return {
    ...span,
    weight,
    mean: weightedMean(
      parts,
      nodes.map((node) => node.weight / weight || 0),
    ),
    scales: Float64Array.from(watched[0], (_, at) => sum((i) => watched[i][at].scale)),
    variances: Float64Array.from(watched[0], (_, at) =>
      hidden.reduce((total, each) => total + each[at], seen(at)),
    ),
  };
}

function halvesOf({ id, range: [from, to] }: Span): Span[] {
  const middle = (from + to) / 2;
  return [
    { id: 2 * id, range: [from, middle] },
    { id: 2 * id + 1, range: [middle, to] },
  ];
}

/** The relative error of each watched number, and the panels that are most to blame for those above `goal`. */
function judge(panels: readonly Panel[], goal: number): { errors: number[]; worst: Set<Panel> } {
  const worst = new Set<Panel>();
  const errors = Array.from(panels[0].scales, (_, at) => {
    const scale = panels.reduce((sum, { scales }) => sum + scales[at], 0);
    const variance = panels.reduce((sum, { variances }) => sum + variances[at], 0);
    const error = scale > 0 ? (STANDARD_ERRORS * Math.sqrt(variance)) / scale : 0;
    if (error <= goal) return error;
    let left = Math.min(HALVED_SHARE, 1 - (goal / error) ** 2) * variance;
    for (const panel of panels.toSorted((a, b) => b.variances[at] - a.variances[at])) {
      if (left <= 0) break;
      if (2 * panel.id < MOST_PANELS) worst.add(panel);
      left -= panel.variances[at];
    }
    return error;
  });
  return { errors, worst };
}

export interface SizeMean {
  readonly mean: Results;
  /** Estimated, and relative. */
  readonly error: number;
  /** The result that has that error. */
  readonly hardest: Watched["name"];
  /** How many sizes are in the mean. About as many again were solved on the way. */
  readonly count: number;
}

/**
 * The mean over a distribution, by Gauss's rule on panels in ln r. They are halved until it meets the tolerance.
 * @param config Of one wavelength and one sample.
 */
export function refineSizes(config: RunConfig, rule: RefinedSizes, solver: SizeSolver): SizeMean {
  const resonators = resonatorsOf(config);
  const { distribution, tolerance } = rule;
  const [logTotal] = logMoments(distribution, [0]);
  const tails = 2 * TAIL_SHARE * tolerance;
  let panels: Panel[] = [];
  let spans: Span[] = firstPanels(rule).map((range, at) => ({ id: FIRST_ID + at, range }));
  for (;;) {
    const nodes = spans.map(({ range }) => panelNodes(distribution, logTotal, range));
    const sizes = spans.flatMap(({ id }, at) =>
      nodes[at].map(({ scale }, i) => ({ id: NODES * id + i, scale })),
    );
    const parts: Results[] = [];
    let done = 0;
    for (const results of solver.solve(sizes)) {
      if (parts.push(results) < NODES) continue;
      panels.push(panelOf(spans[done], nodes[done], parts.splice(0), config, resonators));
      done++;
    }
    const { errors, worst } = judge(panels, tolerance - tails);
    if (worst.size === 0 || !solver.mayGoOn()) {
      panels.sort((a, b) => a.range[0] - b.range[0]);
      const mean = weightedMean(
        panels.map((panel) => panel.mean),
        // They add up to less than 1 by the particles that are too small to matter.
        panels.map((panel) => panel.weight),
      );
      const error = Math.max(0, ...errors);
      const hardest = watchedOf(mean, config)[errors.indexOf(error)]?.name;
      return { mean, error: error + tails, hardest, count: NODES * panels.length };
    }
    spans = [...worst].flatMap(halvesOf);
    panels = panels.filter((panel) => !worst.has(panel));
  }
}
