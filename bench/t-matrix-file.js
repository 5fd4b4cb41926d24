// Writes a cluster's T-matrix to .tmat.h5, reads it back in other runs, and prints the peak memory of each.
// Usage: node bench/t-matrix-file.js [ORDER]. At the usual order, 70, it needs 5.1 GB of memory and 3.3 GB of disk.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const COMMAND = fileURLToPath(new URL("../bin/scatterdeck.js", import.meta.url));
/** The most memory that writing or reading may take, as a multiple of the matrix. */
const MOST_COPIES = 3;
const REPORT_PEAK = `data:text/javascript,process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS))`;

const order = Number(process.argv[2] ?? 70);
const matrixBytes = 16 * (2 * order * (order + 2)) ** 2;
const folder = mkdtempSync(join(tmpdir(), "scatterdeck-bench-"));

// Four spheres with no symmetry, so far apart that every order counts: k times the extent is about 0.75 of the order.
const reach = 55 * order;
const DECKS = {
  write: `ModeAndScheme 2 2\nWavelength 500\nMultipoleCutoff 3 ${order}\nDumpCollectiveTmatrix t.tmat.h5\nScatterers 4
Au ${0.1 * reach} 0 ${-reach} 40\nAg 0 ${0.3 * reach} ${0.9 * reach} 30
Ag ${0.8 * reach} ${-0.4 * reach} ${0.2 * reach} 50\nAu ${-0.6 * reach} ${-0.5 * reach} 0 35\n`,
  read: `ModeAndScheme 2 2\nWavelength 500\nMultipoleCutoff ${order}\nTmatrixFiles 1\nwrite.out/t.tmat.h5
Scatterers 1\nTF1 0 0 0 ${1.1 * reach}\n`,
};

function step(title, ...words) {
  const began = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ["--import", REPORT_PEAK, COMMAND, ...words], {
    cwd: folder,
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`${title}: ${stderr}`);
  const bytes = 1024 * Number([...stderr.matchAll(/^peak (\d+)$/gm)].at(-1)[1]);
  const [seconds, copies] = [(performance.now() - began) / 1000, bytes / matrixBytes];
  console.log(
    `${title.padEnd(24)} ${(bytes / 1e9).toFixed(2)} GB  ${copies.toFixed(2)} × the matrix  ${seconds.toFixed(0)} s`,
  );
  return copies;
}

/** The extinction in random orientation. */
const extinctionOf = (name) =>
  Number(
    readFileSync(join(folder, `${name}.out`, "csExtOA.dat"), "utf8")
      .trim()
      .split("\n")
      .at(-1)
      .trim()
      .split(/\s+/)[1],
  );

try {
  console.log(`Order ${order}: the matrix is ${(matrixBytes / 1e9).toFixed(2)} GB.`);
  for (const [name, text] of Object.entries(DECKS)) writeFileSync(join(folder, name), text);
  const copies = [
    step("solve and write", "write", "--out", "write.out"),
    step("read and write again", "convert", "write.out/t.tmat.h5", "again.tmat.h5"),
  ];
  step(
    "compare the two files",
    "compare",
    "again.tmat.h5",
    "write.out/t.tmat.h5",
    "--ignore",
    "^/(?!tmatrix)",
  );
  copies.push(step("read and solve", "read", "--out", "read.out"));
  if (Math.max(...copies) > MOST_COPIES) process.exitCode = 1;
  const [first, second] = ["write", "read"].map(extinctionOf);
  console.log(`Extinction of the cluster ${first}, and of its matrix as it was read ${second}.`);
  if (!(Math.abs(second / first - 1) < 1e-9)) process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
