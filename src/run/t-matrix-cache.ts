import { createHash, randomUUID } from "node:crypto";
import {
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { endianness } from "node:os";
import { join } from "node:path";
import manifest from "../../package.json" with { type: "json" };
import type { ShapeMethod } from "../config/shape.js";
import type { AxialTMatrix, DenseTMatrix, TMatrix } from "../config/t-matrix.js";
import { type ComplexMatrix, zeros } from "../linalg/matrix.js";
import type { ShapedTMatrix, ShapeProblem, TMatrixCache } from "../particles/shaped-particle.js";

/*
 * An entry is the SHA-256 of its key and of all that follows, the length of a JSON header in four bytes, the header,
 * and each square matrix: a bit for every entry, set if it is not zero, and then those entries as doubles. Those of
 * the coarser T-matrix, if there is one, come last.
 */

/** Part of every key. Raise it when the layout changes, or the numbers do within one version of the product. */
const FORMAT_VERSION = 2;
const CHECKSUM_BYTES = 32;
const HEADER_START = CHECKSUM_BYTES + 4;
/** Entries, and what a writer that was killed has left. No other file is ever removed. */
const OWN_FILE = /^[0-9a-f]{64}\.t-matrix(\.[0-9a-f-]{36})?$/;

export interface CacheLimits {
  /** A T-matrix that took less time than this is not kept. */
  readonly leastSeconds: number;
  /** Beyond this, the entries that have gone unused the longest are removed. */
  readonly mostBytes: number;
}

const DEFAULT_LIMITS: CacheLimits = { leastSeconds: 0.5, mostBytes: 2e9 };

interface Layout {
  readonly structure: "axial" | "dense";
  readonly order: number;
  readonly sizes: readonly number[];
}

interface Header extends Layout {
  readonly error: number;
  readonly method: ShapeMethod;
  readonly coarser?: Layout & { readonly lag: number };
}

const bytesOf = (view: ArrayBufferView): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

function digestOf(...pieces: readonly (string | Uint8Array)[]): Buffer {
  return pieces.reduce((hash, piece) => hash.update(piece), createHash("sha256")).digest();
}

function keyOf(problem: ShapeProblem): string {
  const content = JSON.stringify(
    [FORMAT_VERSION, manifest.version, endianness(), problem],
    (_, value: unknown) => (ArrayBuffer.isView(value) ? digestOf(bytesOf(value)).toString("hex") : value),
  );
  return digestOf(content).toString("hex");
}

/** Symmetry leaves most entries of a dense T-matrix zero. */
function packed({ rows, stride, data }: ComplexMatrix): Uint8Array[] {
  const present = new Uint8Array(Math.ceil(rows ** 2 / 8));
  const values = new Float64Array(2 * rows ** 2);
  let count = 0;
  for (let j = 0, entry = 0; j < rows; j++) {
    for (let at = 2 * j * stride; at < 2 * (j * stride + rows); at += 2, entry++) {
      if (data[at] === 0 && data[at + 1] === 0) continue;
      present[entry >> 3] |= 1 << (entry & 7);
      values[count++] = data[at];
      values[count++] = data[at + 1];
    }
  }
  return [present, bytesOf(values.subarray(0, count))];
}

function encode(key: string, { tMatrix, error, method, coarser }: ShapedTMatrix): Buffer | undefined {
  if (tMatrix.structure === "spherical" || coarser?.tMatrix.structure === "spherical") return undefined;
  const matrices: ComplexMatrix[] = [];
  const add = (t: AxialTMatrix | DenseTMatrix): Layout => {
    const own = t.structure === "dense" ? [t.matrix] : t.blocks;
    matrices.push(...own);
    return { structure: t.structure, order: t.order, sizes: own.map(({ rows }) => rows) };
  };
  const header: Header = {
    ...add(tMatrix),
    error,
    method,
    coarser: coarser && { ...add(coarser.tMatrix), lag: coarser.lag },
  };
  const text = Buffer.from(JSON.stringify(header));
  const file = Buffer.concat([Buffer.alloc(HEADER_START), text, ...matrices.flatMap(packed)]);
  file.writeUInt32LE(text.length, CHECKSUM_BYTES);
  file.set(digestOf(key, file.subarray(CHECKSUM_BYTES)));
  return file;
}

function decode(key: string, file: Buffer): ShapedTMatrix | undefined {
  if (!digestOf(key, file.subarray(CHECKSUM_BYTES)).equals(file.subarray(0, CHECKSUM_BYTES)))
    return undefined;
  let at = HEADER_START + file.readUInt32LE(CHECKSUM_BYTES);
  const { error, method, coarser, ...layout }: Header = JSON.parse(file.toString("utf8", HEADER_START, at));
  const view = new DataView(file.buffer, file.byteOffset, file.byteLength);
  const littleEndian = endianness() === "LE";
  const nextMatrix = (size: number): ComplexMatrix => {
    const matrix = zeros(size, size);
    const present = file.subarray(at, at + Math.ceil(size ** 2 / 8));
    at += present.length;
    for (let entry = 0; entry < size ** 2; entry++) {
      if ((present[entry >> 3] & (1 << (entry & 7))) === 0) continue;
      matrix.data[2 * entry] = view.getFloat64(at, littleEndian);
      matrix.data[2 * entry + 1] = view.getFloat64(at + 8, littleEndian);
      at += 16;
    }
    return matrix;
  };
  const next = ({ structure, order, sizes }: Layout): TMatrix => {
    const blocks = sizes.map(nextMatrix);
    return structure === "dense" ? { structure, order, matrix: blocks[0] } : { structure, order, blocks };
  };
  return {
    tMatrix: next(layout),
    error,
    method,
    coarser: coarser && { tMatrix: next(coarser), lag: coarser.lag },
  };
}

/** A cache only saves time: a folder that is missing, full, read-only or being changed by another run is no failure. */
function ifPossible<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Under another name first, so that no reader sees half a file. */
function writeWhole(path: string, file: Buffer): void {
  const draft = `${path}.${randomUUID()}`;
  try {
    writeFileSync(draft, file);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

function prune(folder: string, mostBytes: number): void {
  const entries = readdirSync(folder)
    .filter((name) => OWN_FILE.test(name))
    .map((name) => ({ path: join(folder, name), status: statSync(join(folder, name)) }))
    .sort((a, b) => b.status.mtimeMs - a.status.mtimeMs);
  let bytes = 0;
  for (const { path, status } of entries) {
    bytes += status.size;
    if (bytes > mostBytes) rmSync(path, { force: true });
  }
}

/** Holds no state but the folder's, so any number of threads and processes may open it at once. */
export function openTMatrixCache(folder: string, limits: CacheLimits = DEFAULT_LIMITS): TMatrixCache {
  return {
    remember(problem: ShapeProblem, solve: () => ShapedTMatrix): ShapedTMatrix {
      const key = keyOf(problem);
      const path = join(folder, `${key}.t-matrix`);
      const known = ifPossible(() => decode(key, readFileSync(path)));
      if (known) {
        ifPossible(() => utimesSync(path, new Date(), new Date()));
        return known;
      }
      const start = performance.now();
      const result = solve();
      if (performance.now() - start < 1000 * limits.leastSeconds) return result;
      ifPossible(() => {
        const file = encode(key, result);
        if (!file || file.length > limits.mostBytes) return;
        mkdirSync(folder, { recursive: true });
        writeWhole(path, file);
        prune(folder, limits.mostBytes);
      });
      return result;
    },
  };
}
