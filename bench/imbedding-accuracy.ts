// The true error of invariant imbedding beside its estimate, on bodies whose answer is known. Arguments: tolerances.
// The answers come from Mie theory and from the null-field method. Exits with 1 if an estimate is too low.
import { createEngine } from "../src/run/engine.js";
import {
  crossSectionsFrom,
  crossSectionsOf,
  displacedSphere,
  imbed,
  shaped,
  tMatrixOf,
  worstError,
} from "../test/support/imbedding.js";
import { dielectric, sphere } from "../test/support/runs.js";

const on = createEngine({ backend: "auto", threads: 1 });
const tolerances = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [0.01, 0.002];

function offCentre(radius, centre, re, im) {
  const truth = () => crossSectionsOf(sphere([0, 0, 0], [dielectric(re, im), radius]), 30);
  return { name: `sphere ${radius} at ${centre}`, region: [displacedSphere(radius, centre), re, im], truth };
}

function centred(shape, re, im, tolerance) {
  const truth = () => crossSectionsFrom(tMatrixOf(shaped([[shape, re, im]], { tolerance }), { on }));
  return { name: Object.values(shape).join(" "), region: [shape, re, im], truth };
}

const spheroid = (a, c) => ({ kind: "spheroid", a, c });

// Lengths are 100 times the size parameter.
const BODIES = [
  offCentre(200, [0, 0, 60], 2.25, 0),
  offCentre(100, [0, 0, 30], 12, 0.1),
  offCentre(50, [0, 0, 15], -10, 1.2),
  offCentre(100, [0, 0, 130], 2.25, 0.1),
  offCentre(100, [0, 0, 100], 2.25, 0.1),
  offCentre(130, [21, -30, 17], 2.1, 0.3),
  centred(spheroid(275, 550), 2.24, 0.3),
  centred(spheroid(0.1, 0.2), 2.25, 0),
  centred(spheroid(60, 300), 2.25, 0.05),
  centred(spheroid(300, 50), 2.25, 0.05),
  centred(spheroid(500, 250), 1.72, 0),
  centred(spheroid(20, 200), 1.72, 0.01),
  centred(spheroid(150, 250), 6, 0.02),
  centred(spheroid(60, 150), 14, 0.1),
  centred(spheroid(40, 100), 1, 6),
  centred(spheroid(40, 100), 0.1, 0.02),
  centred(spheroid(200, 300), 0.56, 0),
  centred(spheroid(40, 50), -3, 2),
  centred(spheroid(30, 60), -10, 1.2),
  centred(spheroid(1000, 1500), 1.77, 0.001),
  centred({ kind: "chebyshev", radius: 300, coefficients: [0, 0, 0, 0, 0.1] }, 2.25, 0.06),
  centred({ kind: "chebyshev", radius: 200, coefficients: [0, 0, 0, 0.15] }, 2.25, 0),
  centred({ kind: "cylinder", radius: 200, length: 400 }, 1.72, 0.03, 1e-4),
];

const row = (name, ...cells) =>
  console.log(name.padEnd(44), ...cells.map((cell) => String(cell).padStart(10)));
row("body, ε", "tolerance", "estimate", "true", "CPU s");
for (const { name, region, truth } of BODIES) {
  const known = truth();
  for (const tolerance of tolerances) {
    const start = process.cpuUsage();
    const result = imbed([region], { tolerance, patience: 20, on });
    const { user, system } = process.cpuUsage(start);
    const error = worstError(crossSectionsFrom(result), known);
    const figures = [
      result.error.toExponential(1),
      error.toExponential(1),
      ((user + system) / 1e6).toFixed(1),
    ];
    row(
      `${name}, ${region[1]} + ${region[2]}i`,
      tolerance,
      ...figures,
      error > result.error ? "TOO LOW" : "",
    );
    if (!(error <= result.error)) process.exitCode = 1;
  }
}
on.close();
