// What each rank would do in one iterative solve, measured in a single process. Arguments: spheres, operator.
// A real solve counts the products; then one of each kind is timed for the first rank's share among 1, 2, … ranks.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { zeros } from "../src/linalg/matrix.js";
import { createEngine } from "../src/run/engine.js";
import { readDeck } from "../src/run/read-deck.js";
import { clusterDeck } from "../test/support/cluster-deck.js";
import { solveRun } from "../test/support/solve-run.js";

const [spheres = "1000", operator = "auto"] = process.argv.slice(2);
const RANKS = [1, 2, 8, 32, 128];
const engine = createEngine({ backend: "auto", threads: 1 });

function cpuSeconds(work: () => void): number {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

async function measure(deckName: string): Promise<void> {
  const { runs } = await readDeck(deckName);
  const operators = [];
  let inProducts = 0;
  const split = (task, setup) => {
    const whole = task.run({ setup, rank: 0, ranks: 1 }, engine);
    const used = { task, setup, products: 0, seconds: 0, from: zeros(0, 0) };
    operators.push(used);
    return (to, from) => {
      const seconds = cpuSeconds(() => whole(to, from));
      inProducts += seconds;
      Object.assign(used, { products: used.products + 1, seconds: used.seconds + seconds, from });
    };
  };
  const ranks = { size: 2, threads: 2, stream: engine.team.stream, split, release() {} };
  const context = { engine: { ...engine, ranks }, options: { solver: "iterative", operator } };
  const total = cpuSeconds(() => [...solveRun(runs[0], context)]);
  console.log(
    `${total.toFixed(1)} s in all, of which ${(total - inProducts).toFixed(1)} s fall to rank 0 alone`,
  );

  for (const { task, setup, products, seconds, from } of operators) {
    const to = zeros(from.rows, from.columns);
    let pooledBytes = 0;
    const times = RANKS.map((count) => {
      const pool = ({ byteLength }) => (pooledBytes += byteLength);
      const share = task.run({ setup, rank: 0, ranks: count, pool }, engine);
      const rounds = [0, 1, 2].map(() => {
        pooledBytes = 0;
        return cpuSeconds(() => share(to, from));
      });
      return `${count}: ${(1000 * Math.min(...rounds)).toFixed(1)}`;
    });
    const sent = [2 * to.data.byteLength, pooledBytes].map((bytes) => (bytes / 1e6).toFixed(1));
    console.log(
      `${products} products in ${seconds.toFixed(1)} s, each with ${sent[0]} MB of vectors and ${sent[1]} MB of hubs`,
    );
    console.log(`  ms for a share, by ranks: ${times.join(", ")}`);
  }
}

const folder = mkdtempSync(join(tmpdir(), "scatterdeck-bench-"));
try {
  writeFileSync(join(folder, "deck"), clusterDeck({ spheres: Number(spheres), order: 4 }));
  await measure(join(folder, "deck"));
} finally {
  rmSync(folder, { recursive: true });
}
