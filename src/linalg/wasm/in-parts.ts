import type { ProductOptions } from "../backend.js";
import { halfOf, type Primitives } from "../dense/primitives.js";
import { solvingByHalves } from "../dense/triangle.js";
import { block, type ComplexMatrix, type RealMatrix } from "../matrix.js";
import { part } from "./product.js";
import { privateLength } from "./shared-copies.js";
import { asComplex, asReal } from "./stage.js";

/** 512 MB: the most numbers that are copied to shared memory at a time. Parts of that size lose no speed. */
const LARGEST_COPY = 2 ** 26;

type Product = (c: RealMatrix, a: RealMatrix, b: RealMatrix, options: ProductOptions) => void;

/** The first index and the length of each half. */
const halves = (length: number): [number, number][] => [
  [0, halfOf(length)],
  [halfOf(length), length - halfOf(length)],
];

/** Halves the longest of a product's three sides until its operands fit. An entry is `width` numbers. */
function productInParts(whole: Product, width: number, fits: (matrices: RealMatrix[]) => boolean): Product {
  return function multiply(c, a, b, options): void {
    if (fits([c, a, b])) {
      whole(c, a, b, options);
      return;
    }
    const plainLeft = (options.left ?? "plain") === "plain";
    const plainRight = (options.right ?? "plain") === "plain";
    const sides = [c.rows / width, c.columns, plainLeft ? a.columns : a.rows / width];
    const longest = sides.indexOf(Math.max(...sides));
    for (const half of halves(sides[longest])) {
      const [[i, m], [j, n], [p, k]] = sides.map((side, axis) => (axis === longest ? half : [0, side]));
      multiply(
        part(c, width, true, i, j, m, n),
        part(a, width, plainLeft, i, p, m, k),
        part(b, width, plainRight, p, j, k, n),
        p > 0 ? { ...options, accumulate: true } : options,
      );
    }
  };
}

/** Cuts up the operations of primitives that copy their operands, so that a large matrix is never held twice. */
export function inParts(whole: Primitives, largestCopy: number = LARGEST_COPY): Primitives {
  const fits = (matrices: RealMatrix[]): boolean => privateLength(matrices) <= largestCopy;
  const realProduct = productInParts(whole.multiplyReal, 1, fits);
  const product = productInParts(
    (c, a, b, options) => whole.multiply(asComplex(c), asComplex(a), asComplex(b), options),
    2,
    fits,
  );
  const multiply: Primitives["multiply"] = (c, a, b, options = {}) =>
    product(asReal(c), asReal(a), asReal(b), options);

  // A triangle of this order takes half of the room, and so do as many columns.
  const order = Math.floor(Math.sqrt(largestCopy / 4));
  const solveByHalves = solvingByHalves(
    (a, triangle, b) => {
      for (let j = 0; j < b.columns; j += order)
        whole.solveTriangle(a, triangle, block(b, 0, j, b.rows, Math.min(order, b.columns - j)));
    },
    order,
    multiply,
  );

  function addGram(c: ComplexMatrix, a: ComplexMatrix, scale: number): void {
    if (fits([c, a].map(asReal))) whole.addGram(c, a, scale);
    else if (a.rows > a.columns)
      for (const [p, k] of halves(a.rows)) addGram(c, block(a, p, 0, k, a.columns), scale);
    else {
      const [left, right] = halves(a.columns).map(([j, n]) => {
        const strip = block(a, 0, j, a.rows, n);
        addGram(block(c, j, j, n, n), strip, scale);
        return strip;
      });
      const corner = block(c, 0, left.columns, left.columns, right.columns);
      multiply(corner, left, right, { left: "transpose", scale, accumulate: true });
    }
  }

  return {
    ...whole,
    multiply,
    multiplyReal: (c, a, b, options = {}) => realProduct(c, a, b, options),
    solveTriangle: (a, triangle, b) =>
      (fits([a, b].map(asReal)) ? whole.solveTriangle : solveByHalves)(a, triangle, b),
    addGram,
    workOn: (a, work) => (fits([asReal(a)]) ? whole.workOn(a, work) : work(a)),
  };
}
