// The true error of invariant imbedding beside its estimate, on random bodies of revolution that the null-field method
// also solves. Arguments: the first seed, and the number of bodies. Exits with 1 if an estimate is too low.
import { Refusal } from "../src/config/diagnostic.js";
import { createEngine } from "../src/run/engine.js";
import { crossSectionsFrom, imbed, K, shaped, tMatrixOf, worstError } from "../test/support/imbedding.js";
import { seededNumbers } from "../test/support/numbers.js";

const [firstSeed = 1, count = 100] = process.argv.slice(2).map(Number);
const on = createEngine({ backend: "auto", threads: 1 });
/** The null-field result stands for the truth if its own error is below this part of the estimate. */
const TRUSTED = 0.25;

function randomBody(seed) {
  const next = seededNumbers(seed);
  const between = (low, high) => Number((low * (high / low) ** next()).toPrecision(3));
  // The first numbers of consecutive seeds lie on a regular lattice.
  for (let skipped = 0; skipped < 3; skipped++) next();
  const isMetal = next() < 0.15;
  const index = isMetal
    ? [between(0.1, 1), between(1.5, 4)]
    : [next() < 0.7 ? between(1.1, 1.8) : between(1.8, 4), next() < 0.4 ? 0 : between(1e-4, 0.5)];
  const radius = between(0.3, isMetal ? 2 : 35 / index[0] ** 2) / K;
  const aspect = between(1 / 4, 4);
  const [a, c] = [radius * Math.min(1, 1 / aspect), radius * Math.min(1, aspect)].map(Math.round);
  const kind = next();
  const ripple = [...Array(2 + Math.floor(4 * next())).fill(0), between(0.03, 0.2) * (next() < 0.5 ? -1 : 1)];
  const shape =
    kind < 0.55
      ? { kind: "spheroid", a, c }
      : kind < 0.8
        ? { kind: "chebyshev", radius: Math.round(0.8 * radius), coefficients: ripple }
        : { kind: "cylinder", radius: Math.round(a / 2), length: c };
  return { index, region: [shape, index[0] ** 2 - index[1] ** 2, 2 * index[0] * index[1]] };
}

function byNullField(region) {
  const tolerance = region[0].kind === "cylinder" ? 2e-5 : 1e-6;
  for (const method of ["null-field", "double-double"]) {
    try {
      return tMatrixOf(shaped([region], { method, tolerance }), { on });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }
}

const ratios = [];
for (let seed = firstSeed; seed < firstSeed + count; seed++) {
  const { index, region } = randomBody(seed);
  const name = `${seed} ${Object.values(region[0]).join(" ")}, m = ${index[0]} + ${index[1]}i`.padEnd(62);
  const known = byNullField(region);
  const result = known && imbed([region], { patience: 10, on });
  if (!result || known.error > TRUSTED * result.error) {
    console.log(name, "no answer to compare with");
    continue;
  }
  const error = worstError(crossSectionsFrom(result), crossSectionsFrom(known));
  ratios.push(error / result.error);
  const verdict = error <= result.error ? "" : "TOO LOW";
  console.log(name, `estimate ${result.error.toExponential(1)}, true ${error.toExponential(1)}`, verdict);
}
on.close();

ratios.sort((a, b) => a - b);
const tooLow = ratios.filter((ratio) => !(ratio <= 1)).length;
console.log(
  `${ratios.length} bodies, ${tooLow} with too low an estimate. True error over estimate: ` +
    `median ${ratios[ratios.length >> 1].toFixed(2)}, largest ${ratios.at(-1).toFixed(2)}.`,
);
if (tooLow > 0) process.exitCode = 1;
