// The time for a hexagonal ice prism (index 1.311) as long as it is wide.
// Arguments: threads, the tolerance or "default", then values of k·length.
import { Refusal } from "../src/config/diagnostic.js";
import { createEngine } from "../src/run/engine.js";
import { K, shaped, tMatrixOf } from "../test/support/imbedding.js";

const [threads = "1", tolerance = "default", ...sizes] = process.argv.slice(2);
const on = createEngine({ backend: "auto", threads: Number(threads) });
const options = tolerance === "default" ? {} : { tolerance: Number(tolerance) };
const PERMITTIVITY = 1.311 ** 2;

function estimatedError(shape) {
  try {
    return tMatrixOf(shaped([[shape, PERMITTIVITY, 0]], options), { on }).error.toExponential(1);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    console.error(error.message);
    return "refused";
  }
}

const row = (...cells) => console.log(cells.map((cell) => String(cell).padStart(12)).join(""));
row("k·length", "error", "clock s", "CPU s", "peak GB", "back end");
for (const size of sizes.length > 0 ? sizes.map(Number) : [10, 20, 30, 40]) {
  const shape = { kind: "prism", sides: 6, side: size / (2 * K), length: size / K };
  const [clock, processor] = [performance.now(), process.cpuUsage()];
  const error = estimatedError(shape);
  const { user, system } = process.cpuUsage(processor);
  row(
    size,
    error,
    ((performance.now() - clock) / 1e3).toFixed(1),
    ((user + system) / 1e6).toFixed(1),
    (process.resourceUsage().maxRSS / 1e6).toFixed(2),
    on.backend.name,
  );
}
on.close();
