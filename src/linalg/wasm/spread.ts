import type { ProductOptions } from "../backend.js";
import type { Primitives } from "../dense/primitives.js";
import type { Team } from "../engine.js";
import { block, type RealMatrix } from "../matrix.js";
import { inParts } from "./in-parts.js";
import { part } from "./product.js";
import { privateLength, SharedCopies } from "./shared-copies.js";
import { gramShare, productShare, realProductShare, triangleShare } from "./shares.js";
import { asComplex, asReal } from "./stage.js";

/** The least work, about 0.2 ms, that repays sending a share to another thread. */
const SHARE_FLOPS = 4e6;
/** The work that must stand behind each number copied to shared memory, for the copy to be repaid. */
const FLOPS_PER_COPY = 150;
/** More shares than threads even out their speeds. */
const SHARES_PER_THREAD = 3;
/** A narrower share spends too much of its time copying and packing the factor that all have in common. */
const NARROWEST = 48;
/** Below this order the steps of a factorisation are too small to share. */
const SHARED_ORDER = 300;

/** The first index and the length of at most `count` ranges that cover `length`, in whole tiles. */
function ranges(length: number, count: number): [number, number][] {
  const size = Math.max(NARROWEST, 4 * Math.ceil(length / count / 4));
  return Array.from({ length: Math.ceil(length / size) }, (_, i) => [
    i * size,
    Math.min(size, length - i * size),
  ]);
}

/** The operands of about `count` nearly square blocks of a product. An entry is `width` numbers. */
function productBlocks(
  [c, a, b]: RealMatrix[],
  width: number,
  options: ProductOptions,
  count: number,
): [RealMatrix, RealMatrix, RealMatrix][] {
  const plainLeft = (options.left ?? "plain") === "plain";
  const plainRight = (options.right ?? "plain") === "plain";
  const rows = c.rows / width;
  const inner = plainLeft ? a.columns : a.rows / width;
  const down = ranges(rows, Math.min(count, Math.ceil(Math.sqrt((count * rows) / c.columns))));
  return ranges(c.columns, Math.ceil(count / down.length)).flatMap(([j, n]) =>
    down.map(([i, m]): [RealMatrix, RealMatrix, RealMatrix] => [
      part(c, width, true, i, j, m, n),
      part(a, width, plainLeft, i, 0, m, inner),
      part(b, width, plainRight, 0, j, inner, n),
    ]),
  );
}

/**
 * The WebAssembly primitives, with each large operation spread over the team.
 * @param spareThreads How many threads an operation may use at this moment.
 */
export function spreadPrimitives(local: Primitives, team: Team, spareThreads: () => number): Primitives {
  const copies = new SharedCopies();

  /** Runs `work` if it pays to share out the first matrix, which is the one to be changed. */
  function spread(
    flops: number,
    matrices: RealMatrix[],
    work: (shared: RealMatrix[], count: number) => void,
  ): boolean {
    if (flops < 2 * SHARE_FLOPS || flops < FLOPS_PER_COPY * privateLength(matrices)) return false;
    const threads = spareThreads();
    if (threads === 1) return false;
    const count = Math.min(SHARES_PER_THREAD * threads, Math.floor(flops / SHARE_FLOPS));
    copies.lend(matrices, (shared) => work(shared, count));
    return true;
  }

  return inParts({
    ...local,
    multiply(c, a, b, options = {}): void {
      const flops = 8 * a.rows * a.columns * c.columns;
      const done = spread(flops, [c, a, b].map(asReal), (shared, count) => {
        const blocks = productBlocks(shared, 2, options, count);
        team.map(
          productShare,
          blocks.map(([c, a, b]) => [asComplex(c), asComplex(a), asComplex(b), options]),
        );
      });
      if (!done) local.multiply(c, a, b, options);
    },
    multiplyReal(c, a, b, options = {}): void {
      const done = spread(2 * a.rows * a.columns * c.columns, [c, a, b], (shared, count) => {
        const blocks = productBlocks(shared, 1, options, count);
        team.map(
          realProductShare,
          blocks.map((operands) => [...operands, options]),
        );
      });
      if (!done) local.multiplyReal(c, a, b, options);
    },
    solveTriangle(a, triangle, b): void {
      const flops = b.columns > NARROWEST ? 4 * a.rows ** 2 * b.columns : 0;
      const done = spread(flops, [b, a].map(asReal), (shared, count) => {
        const [b, a] = shared.map(asComplex);
        team.map(
          triangleShare,
          ranges(b.columns, count).map(([j, n]) => [a, triangle, block(b, 0, j, b.rows, n)]),
        );
      });
      if (!done) local.solveTriangle(a, triangle, b);
    },
    addGram(c, a, scale): void {
      const done = spread(4 * c.rows ** 2 * a.rows, [c, a].map(asReal), (shared, count) => {
        const [target, a] = shared.map(asComplex);
        const tallestFirst = ranges(c.columns, 2 * count).reverse();
        team.map(
          gramShare,
          tallestFirst.map(([first, count]) => ({ target, a, scale, first, count })),
        );
      });
      if (!done) local.addGram(c, a, scale);
    },
    workOn(a, work): void {
      if (a.rows < SHARED_ORDER || spareThreads() === 1) work(a);
      else copies.lend([asReal(a)], ([shared]) => work(asComplex(shared)));
    },
  });
}
