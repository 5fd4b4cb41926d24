// The time for a hexagonal ice prism (index 1.311) as long as it is wide.
// Arguments: threads, the tolerance, then values of k·length.
import { createEngine } from "../src/run/engine.js";
import { K, shaped, tMatrixOf } from "../test/support/imbedding.js";

const [threads = "1", tolerance = "0.002", ...sizes] = process.argv.slice(2);
const on = createEngine({ backend: "auto", threads: Number(threads) });
const PERMITTIVITY = 1.311 ** 2;

const row = (...cells) => console.log(cells.map((cell) => String(cell).padStart(12)).join(""));
row("k·length", "error", "clock s", "CPU s", "peak GB", "back end");
for (const size of sizes.length > 0 ? sizes.map(Number) : [10, 20, 30, 40]) {
  const shape = { kind: "prism", sides: 6, side: size / (2 * K), length: size / K };
  const [clock, processor] = [performance.now(), process.cpuUsage()];
  const { error } = tMatrixOf(shaped([[shape, PERMITTIVITY, 0]], { tolerance: Number(tolerance) }), { on });
  const { user, system } = process.cpuUsage(processor);
  row(
    size,
    error.toExponential(1),
    ((performance.now() - clock) / 1e3).toFixed(1),
    ((user + system) / 1e6).toFixed(1),
    (process.resourceUsage().maxRSS / 1e6).toFixed(2),
    on.backend.name,
  );
}
on.close();
