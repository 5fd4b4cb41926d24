// Large spheroids against published values. Arguments: "imbedding" or "auto" (the method), threads, names from CASES.
// Exits with 1 if a value is missed.
import { createEngine } from "../src/run/engine.js";
import { K, shaped, tMatrixOf } from "../test/support/imbedding.js";
import { ALONG_Z, configOf, solve } from "../test/support/runs.js";

const [choice = "imbedding", threads = "1", ...names] = process.argv.slice(2);
const on = createEngine({ backend: "auto", threads: Number(threads) });

function run(tMatrix, radius, settings) {
  const particle = { kind: "imported", tMatrices: [tMatrix] };
  return solve(configOf([{ particle, position: [0, 0, 0], radius }], tMatrix.order, settings), {}, on);
}

/** Over the area of the circumscribed circle. */
const alongAxis = (tMatrix, { c }) => ({
  extinction: run(tMatrix, c, ALONG_Z).crossSections[0].extinction[0] / (Math.PI * c * c),
});

/** Over the mean projected area, a quarter of the surface. */
function randomlyOriented(tMatrix, { a, c }) {
  const eccentricity = Math.sqrt(1 - (a / c) ** 2);
  const area = (Math.PI * a * (a + (c * Math.asin(eccentricity)) / eccentricity)) / 2;
  const requests = { randomOrientation: true };
  const { extinction, expansion } = run(tMatrix, c, { scheme: "inversion", requests }).randomOrientation;
  return {
    extinction: extinction / area,
    albedo: (4 * Math.PI * expansion[0]) / extinction,
    asymmetry: expansion[16] / (3 * expansion[0]),
  };
}

const CASES = {
  // The converged null-field value for the spheroid of Doicu, Wriedt and Khebbache, JQSRT (2019).
  "axial-40": { sizes: [20, 40], index: [1.311, 0], observe: alongAxis, published: { extinction: 0.78887 } },
  // Yang et al., "On the convergence of numerical computations …", Table 1, null-field row.
  "absorbing-150": {
    sizes: [100, 150],
    index: [1.2762, 0.4133],
    observe: randomlyOriented,
    published: { extinction: 2.0745, albedo: 0.5516, asymmetry: 0.9437 },
  },
  // The same table. Its Im m of 1.43e-9 changes nothing above 1e-6, and would triple the time.
  "clear-150": {
    sizes: [100, 150],
    index: [1.308, 0],
    observe: randomlyOriented,
    published: { extinction: 2.0925, albedo: 0.9998, asymmetry: 0.8514 },
  },
};
const AGREEMENT = 1e-3;

for (const name of names.length > 0 ? names : Object.keys(CASES)) {
  const { sizes, index, observe, published } = CASES[name];
  const shape = { kind: "spheroid", a: sizes[0] / K, c: sizes[1] / K };
  const start = process.cpuUsage();
  const region = [shape, index[0] ** 2 - index[1] ** 2, 2 * index[0] * index[1]];
  const particle = shaped([region], choice === "auto" ? {} : { method: choice });
  const { tMatrix, error, method } = tMatrixOf(particle, { on });
  const { user, system } = process.cpuUsage(start);
  console.log(
    `${name}: ${((user + system) / 1e6).toFixed(0)} s of CPU (${method}, ${on.backend.name}), estimate ${error.toExponential(1)}`,
  );
  for (const [quantity, value] of Object.entries(observe(tMatrix, shape))) {
    const difference = Math.abs(value / published[quantity] - 1);
    console.log(
      `  ${quantity} ${value.toFixed(5)}, published ${published[quantity]}, off by ${difference.toExponential(1)}`,
    );
    if (!(difference <= AGREEMENT)) process.exitCode = 1;
  }
}
on.close();
