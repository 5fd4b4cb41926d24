// Holds the stated errors of means over sizes to a far finer sum of textbook Mie theory, on seeded random distributions.
//   auto|counted <draws>
import * as laws from "../src/config/size-distribution.js";
import { complex, mul, ONE } from "../src/math/complex.js";
import { planJobs } from "../src/run/jobs.js";
import { withCountsChecked } from "../src/run/sizes/count-check.js";
import { refineSizes } from "../src/run/sizes/refine.js";
import { Dice } from "../test/audit/dice.js";
import { textbookMie } from "../test/support/textbook-mie.js";

/** n + ik: clear, weakly and strongly absorbing, bubbles, and metals. */
const INDICES = [
  ...[1.1, 1.333, 1.5, 2, 3.5, 0.75].map((n) => [n, 0]),
  ...[1e-6, 1e-5].map((k) => [1.333, k]),
  ...[1e-4, 1e-3, 0.008].map((k) => [1.5, k]),
  ...[
    [2, 1e-5],
    [3.5, 1e-3],
    [1.75, 0.44],
    [0.003, 1.2],
    [0.05, 1.6],
    [0.2, 3],
  ],
];
const largestSize = ([n]) => (n > 3 ? 25 : 70);
const radians = (degrees) => (Math.PI * degrees) / 180;
/** The angles that a run in random orientation watches, and those at which it is checked. */
const WATCHED = [0, 10, 30, 60, 90, 120, 150, 170, 180].map(radians);
const CHECKED = [0, 45, 90, 140, 175, 180].map(radians);
const WIDTH = 3 + CHECKED.length;

/** The true mean is a midpoint sum in u = ln(eˣ − 1), which is ln x for small spheres and x for large ones. */
const [FIRST_U, STEP] = [-9, 2e-4];
/** The error of that sum itself. */
const DOUBT = 1e-5;
const sizeAt = (u) => Math.log1p(Math.exp(u));
const tables = new Map();

function tableOf(index) {
  if (!tables.has(index)) {
    const table = new Float64Array(WIDTH * Math.ceil((largestSize(index) + 1 - FIRST_U) / STEP));
    for (let j = 0; WIDTH * j < table.length; j++)
      table.set(textbookMie(sizeAt(FIRST_U + (j + 0.5) * STEP), index, CHECKED.map(Math.cos)), WIDTH * j);
    tables.set(index, table);
  }
  return tables.get(index);
}

function trueError(got, index, distribution) {
  const [table, sums, { limits }] = [tableOf(index), new Array(WIDTH).fill(0), distribution];
  const [from, to] = [limits[0], limits.at(-1)].map((x) => Math.max(FIRST_U, Math.log(Math.expm1(x))));
  const peak = Math.max(
    ...laws.sizeNodes(distribution, 50).map(({ scale }) => laws.logDensity(distribution, scale)),
  );
  let total = limits[0] === 0 ? sizeAt(FIRST_U) : 0;
  for (let j = Math.floor((from - FIRST_U) / STEP); FIRST_U + j * STEP < to; j++) {
    const [low, high] = [Math.max(from, FIRST_U + j * STEP), Math.min(to, FIRST_U + (j + 1) * STEP)];
    const weight =
      (sizeAt(high) - sizeAt(low)) * Math.exp(laws.logDensity(distribution, sizeAt((low + high) / 2)) - peak);
    total += weight;
    for (let at = 0; at < WIDTH; at++) sums[at] += weight * table[WIDTH * j + at];
  }
  const scaleOf = (at) => Math.abs(sums[at]) + (at === 2 ? 1e-3 * sums[0] : 0);
  return Math.max(...Array.from(got, (value, at) => Math.abs(total * value - sums[at]) / scaleOf(at)));
}

function drawDistribution(dice, high) {
  const [width, b, variance, mode] = [
    dice.spread(0.03, 0.8),
    dice.spread(0.003, 0.3),
    dice.spread(1e-5, 0.4),
    high / dice.spread(2, 10),
  ];
  const median = Math.max(0.05, high / Math.exp(width * dice.spread(2, 7)));
  const a = high / (1 + Math.sqrt(b) * dice.spread(2, 10));
  return [
    laws.logNormal([Math.max(0.01, median / Math.exp(width * dice.spread(2, 6))), high], median, width ** 2),
    laws.gammaLaw([a * dice.spread(0.02, 0.7), high], a, b),
    laws.modifiedGamma([mode * dice.spread(0.1, 0.5), high], dice.spread(1, 8), mode, dice.spread(0.5, 3)),
    laws.powerLaw(high / laws.powerLaw(1, variance).limits[1], variance),
    laws.modifiedPowerLaw([high / dice.spread(2, 30), high], -dice.spread(2, 5)),
  ][dice.below(5)];
}

/** A sphere of unit radius, where k = 1. */
const configOf = ([n, k]) => ({
  wavelengths: [2 * Math.PI],
  host: { kind: "constant", permittivity: ONE },
  particles: [
    {
      kind: "sphere",
      regions: [
        { radius: 1, material: { kind: "constant", permittivity: mul(complex(n, k), complex(n, k)) } },
      ],
    },
  ],
  scatterers: [{ particle: 0, radius: 1, position: [0, 0, 0] }],
  incidences: [{ angles: [0, 0, 0] }],
  requests: { polarimetry: WATCHED.map((theta) => [0, theta, 0]) },
});

/** The numbers to check ride in `farField`, which is averaged but not watched. */
function resultsAt(x, index, hasAngles) {
  const values = textbookMie(x, index, hasAngles ? [...CHECKED, ...WATCHED].map(Math.cos) : []);
  const phaseMatrices = new Float64Array(16 * WATCHED.length).map((_, at) =>
    at % 16 ? 0 : values[WIDTH + at / 16],
  );
  return {
    warnings: [],
    crossSections: [{ extinction: Float64Array.of(values[0]), scattering: Float64Array.of(values[1]) }],
    polarimetry: hasAngles ? { phaseMatrices } : undefined,
    farField: Float64Array.from(values.slice(0, WIDTH)),
  };
}

function automatic(dice, index, distribution) {
  const tolerance = [1e-2, 1e-3, 1e-4][dice.below(3)];
  const hasAngles = tolerance > 1e-4 && dice.chance(0.5);
  let solved = 0;
  const solve = (sizes) => {
    solved += sizes.length;
    return sizes.map(({ scale }) => resultsAt(scale, index, hasAngles));
  };
  const { mean, error } = refineSizes(
    configOf(index),
    { distribution, tolerance },
    { solve, mayGoOn: () => solved < 1e5 },
  );
  return {
    got: mean.farField,
    stated: error,
    solved,
    kind: `${tolerance}${hasAngles ? ", with angles" : ""}`,
  };
}

function counted(dice, index, distribution) {
  const [count, hasAngles] = [Math.floor(dice.spread(1, 400)), dice.chance(0.5)];
  const sizes = laws.countedSizes({ distribution, count, remedy: "" });
  const pieces = sizes.map(({ scale }, job) => ({ job, results: resultsAt(scale, index, hasAngles) }));
  const { results } = [...withCountsChecked(planJobs([{ ...configOf(index), sizes }]), pieces)].at(-1);
  const got = results.farField.map((_, at) =>
    sizes.reduce((sum, { weight }, j) => sum + weight * pieces[j].results.farField[at], 0),
  );
  return { got, stated: results.sizeError, isWarned: results.warnings.length > 0 };
}

const [mode, draws] = process.argv.slice(2);
const dice = new Dice(1);
const rows = Array.from({ length: Number(draws) }, () => {
  const index = INDICES[dice.below(INDICES.length)];
  const distribution = drawDistribution(dice, dice.spread(1, largestSize(index)));
  const row = (mode === "auto" ? automatic : counted)(dice, index, distribution);
  return { ...row, error: trueError(row.got, index, distribution) };
});

const ratios = rows
  .filter(({ stated }) => stated < 1)
  .map(({ error, stated }) => error / Math.max(stated, DOUBT));
const beyond = ratios.filter((ratio) => ratio > 1).length;
console.log(
  `${beyond} of ${ratios.length} are beyond their stated error, by up to ${Math.max(...ratios).toFixed(1)} times.`,
);
for (const kind of [...new Set(rows.flatMap((row) => row.kind ?? []))].sort()) {
  const counts = rows.flatMap((row) => (row.kind === kind ? row.solved : [])).sort((a, b) => a - b);
  console.log(
    `Tolerance ${kind}: ${counts[counts.length >> 1]} sizes at the median, ${counts[Math.floor(0.9 * counts.length)]} at the ninth decile.`,
  );
}
for (const [from, to] of mode === "auto"
  ? []
  : [
      [0, 1e-3],
      [1e-3, 0.01],
      [0.01, 0.05],
      [0.05, Infinity],
    ]) {
  const within = rows.filter(({ error }) => error >= from && error < to);
  console.log(
    `True error ${from} to ${to}: ${within.filter((row) => row.isWarned).length} of ${within.length} are warned of.`,
  );
}
