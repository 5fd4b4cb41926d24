// Rates of the dense operations in GFLOPS. Arguments: back end, threads, orders.
// One thread is timed by CPU time, and more by the clock.
import { copyInto, zeros } from "../src/linalg/matrix.js";
import { createEngine } from "../src/run/engine.js";

const [name = "auto", threads = "1", ...orders] = process.argv.slice(2);
const engine = createEngine({ backend: name as "auto" | "wasm" | "blas", threads: Number(threads) });
const { backend } = engine;

function seconds(): number {
  const { user, system } = process.cpuUsage();
  return threads === "1" ? (user + system) / 1e6 : performance.now() / 1e3;
}

/** The best of three rounds, each of 0.04 s or more. */
function rate(flops: number, operation: () => void): string {
  let best = 0;
  for (let round = 0; round < 3; round++) {
    const repeats = Math.ceil(1e9 / Math.max(flops, 2e5));
    const start = seconds();
    for (let i = 0; i < repeats; i++) operation();
    best = Math.max(best, (repeats * flops) / (seconds() - start) / 1e9);
  }
  return best.toFixed(1);
}

const COLUMNS = ["order", "product", "real", "2 columns", "LU", "solve", "symmetric", "project"];
const print = (cells: unknown[]): void =>
  console.log(cells.map((cell) => String(cell).padStart(10)).join(""));
print(COLUMNS);
for (const n of orders.length > 0 ? orders.map(Number) : [20, 50, 200, 1000]) {
  const [a, b, general, symmetric] = Array.from({ length: 4 }, () => zeros(n, n));
  a.data.set(a.data.map((_, i) => Math.sin(i * i) / Math.sqrt(n) + (i % (2 * n + 2) === 0 ? 3 : 0)));
  const [real, realTarget] = [0, 1].map(() => ({
    rows: n,
    columns: n,
    stride: n,
    values: new Float64Array(n * n),
  }));
  const [pair, pairTarget] = [zeros(n, 2), zeros(n, 2)];
  const fresh = (target: typeof a): typeof a => {
    copyInto(target, a);
    return target;
  };
  const lu = backend.factorise(fresh(general));
  const factors = backend.factoriseSymmetric(fresh(symmetric));
  print([
    n,
    rate(8 * n ** 3, () => backend.multiply(b, a, a)),
    rate(2 * n ** 3, () => backend.multiplyReal(realTarget, real, real)),
    rate(16 * n ** 2, () => backend.multiply(pairTarget, a, pair)),
    rate((8 / 3) * n ** 3, () => backend.factorise(fresh(b))),
    rate(8 * n ** 3, () => lu.solve(fresh(b))),
    rate((4 / 3) * n ** 3, () => backend.factoriseSymmetric(fresh(b))),
    rate(8 * n ** 3, () => factors.project(a)),
  ]);
}
engine.close();
