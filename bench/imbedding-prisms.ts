// The time for a hexagonal ice prism (index 1.311) as long as it is wide. Arguments: threads, then values of k·length.
import { complex } from "../src/math/complex.js";
import { bodyOf } from "../src/particles/imbedding/body.js";
import { leastCost } from "../src/particles/imbedding/index.js";
import { DEFAULT_TOLERANCE } from "../src/particles/imbedding/refinement.js";
import { prism } from "../src/particles/imbedding/solids/prism.js";
import { createEngine } from "../src/run/engine.js";
import { K, shaped, tMatrixOf } from "../test/support/imbedding.js";

const [threads = "1", ...sizes] = process.argv.slice(2);
const on = createEngine({ backend: "auto", threads: Number(threads) });
const PERMITTIVITY = 1.311 ** 2;

const row = (...cells) => console.log(cells.map((cell) => String(cell).padStart(14)).join(""));
row("k·length", "error", "CPU s", "two passes, s", "back end");
for (const size of sizes.length > 0 ? sizes.map(Number) : [10, 20, 30, 40]) {
  const shape = { kind: "prism", sides: 6, side: size / (2 * K), length: size / K };
  const body = bodyOf(
    [{ solid: prism(6, shape.side, shape.length), permittivity: complex(PERMITTIVITY) }],
    K,
  );
  const counted = leastCost({ body, tolerance: DEFAULT_TOLERANCE, patience: 0 }).seconds;
  const start = process.cpuUsage();
  const { error } = tMatrixOf(shaped([[shape, PERMITTIVITY, 0]]), { on });
  const { user, system } = process.cpuUsage(start);
  row(size, error.toExponential(1), ((user + system) / 1e6).toFixed(1), counted.toFixed(1), on.backend.name);
}
on.close();
