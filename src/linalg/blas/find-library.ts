import { factoriseGeneral } from "../dense/lu.js";
import { type ComplexMatrix, copyOf, zeros } from "../matrix.js";
import { type Library, openLibrary } from "./library.js";
import { createBlasPrimitives } from "./primitives.js";

/** Far above the rounding of the known solve, and far below any error of a wrong library. */
const CHECK_TOLERANCE = 1e-12;

function square(...entries: number[]): ComplexMatrix {
  return { rows: 2, columns: 2, stride: 2, data: Float64Array.from(entries) };
}

/** Whether the library gives a known product, and solves for its factor with an exchange of rows. */
export function givesKnownAnswers(library: Library): boolean {
  const primitives = createBlasPrimitives(
    library,
    () => 1,
    () => {},
  );
  const a = square(0, 1, 3, -1, 2, 0, 1, 1);
  const x = square(1, 2, 0, -1, -2, 0, 1, 3);
  const expected = square(-2, -1, 6, 4, 2, 4, -8, 6);
  const agree = (p: ComplexMatrix, q: ComplexMatrix): boolean =>
    p.data.every((value, i) => Math.abs(value - q.data[i]) < CHECK_TOLERANCE);
  const product = zeros(2, 2);
  primitives.multiply(product, a, x);
  if (!agree(product, expected)) return false;
  factoriseGeneral(primitives, copyOf(a)).solve(product);
  return agree(product, x);
}

/**
 * The first of the libraries that loads and works, set to one thread; or what was wrong with each.
 * @param privileged True for just one thread of the process, which alone gets a library that is not `concurrent`.
 */
export function findLibrary(names: readonly string[], privileged = true): Library | string {
  const faults: string[] = [];
  const absent: string[] = [];
  for (const name of names) {
    try {
      const library = openLibrary(name);
      if (!library.concurrent && !privileged) return `${name} is for one thread only`;
      library.setThreads(1);
      if (givesKnownAnswers(library)) return library;
      faults.push(`${name} gives wrong answers`);
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code === "MODULE_NOT_FOUND") return "the optional package koffi is not installed";
      if (message.includes(`${name}: cannot open shared object file`)) absent.push(name);
      else faults.push(`${name}: ${message.split("\n")[0]}`);
    }
  }
  if (absent.length > 0) faults.push(`not found: ${absent.join(", ")}`);
  return faults.join("; ");
}
