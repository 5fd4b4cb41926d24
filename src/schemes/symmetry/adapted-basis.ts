import { add, type Complex, complex, conj, mul, phase, scale, sub, ZERO } from "../../math/complex.js";
import { harmonicCount, harmonicIndex, MAGNETIC } from "../../waves/modes.js";
import type { AbelianGroup, Operation } from "./abelian-group.js";

/** The entries of a block's basis vectors that lie in one member, in the real basis of waves. */
export interface BasisEntries {
  /** The member's mode. */
  readonly modes: Int32Array;
  /** The basis vector. */
  readonly vectors: Int32Array;
  /** Interleaved. */
  readonly values: Float64Array;
}

/** Orthonormal vectors that every operation g multiplies by the same character χ(g). */
export interface AdaptedBlock {
  readonly size: number;
  /** The character, and with it the vectors, are real. */
  readonly real: boolean;
  /** The number of vectors on each orbit of members. */
  readonly partition: readonly number[];
  readonly entries: readonly BasisEntries[];
}

/** Characters are roots of unity and projections are sums of a few of them: anything smaller is rounding. */
const NEGLIGIBLE = 1e-9;

/** The distinct characters, each as its values on the operations. */
export function charactersOf({ fold, operations }: AbelianGroup): Complex[][] {
  const characters = new Map<string, Complex[]>();
  for (let label = 0; label < 4 * fold; label++) {
    const halfSteps = operations.map(({ steps, flipY, flipZ }) => {
      const flips = (flipY ? label & 1 : 0) + (flipZ ? (label >> 1) & 1 : 0);
      return (((2 * (label >> 2) * steps + fold * flips) % (2 * fold)) + 2 * fold) % (2 * fold);
    });
    const values = halfSteps.map((count) =>
      count % fold === 0 ? complex(count === 0 ? 1 : -1) : phase((Math.PI * count) / fold),
    );
    characters.set(halfSteps.join(), values);
  }
  return [...characters.values()];
}

/** The (even, odd) parts of the image of the even wave (seed 0) or the odd one (seed 1). M waves are axial vectors. */
function imageOf(
  operation: Operation,
  fold: number,
  type: number,
  n: number,
  m: number,
  seed: number,
): [number, number] {
  const axial = type === MAGNETIC ? 1 : 0;
  const flips = (operation.flipY ? seed + axial : 0) + (operation.flipZ ? n + m + axial : 0);
  const sign = flips % 2 === 0 ? 1 : -1;
  const angle = (2 * Math.PI * ((m * operation.steps) % fold)) / fold;
  const [cos, sin] = [sign * Math.cos(angle), sign * Math.sin(angle)];
  return seed === 0 ? [cos, sin] : [-sin, cos];
}

const innerProduct = (a: readonly Complex[], b: readonly Complex[]): Complex =>
  a.reduce((sum, value, i) => add(sum, mul(conj(value), b[i])), ZERO);

/** Projects the waves (type, n, m) of an orbit's first member on a character. Entry 2i + parity belongs to member i of the orbit. */
function projections(
  group: AbelianGroup,
  character: readonly Complex[],
  orbit: readonly number[],
  [type, n, m]: readonly [number, number, number],
): Complex[][] {
  const vectors: Complex[][] = [];
  for (let seed = 0; seed < (m === 0 ? 1 : 2); seed++) {
    let vector = new Array<Complex>(2 * orbit.length).fill(ZERO);
    for (const [g, operation] of group.operations.entries()) {
      const at = 2 * orbit.indexOf(operation.images[orbit[0]]);
      for (const [parity, part] of imageOf(operation, group.fold, type, n, m, seed).entries()) {
        vector[at + parity] = add(vector[at + parity], scale(conj(character[g]), part));
      }
    }
    for (const earlier of vectors) {
      const overlap = innerProduct(earlier, vector);
      vector = vector.map((value, i) => sub(value, mul(overlap, earlier[i])));
    }
    const norm = Math.sqrt(innerProduct(vector, vector).re);
    if (norm > NEGLIGIBLE) vectors.push(vector.map((value) => scale(value, 1 / norm)));
  }
  return vectors;
}

/** The members that the group takes into each other, each list led by its lowest. */
export function orbitsOf({ operations }: AbelianGroup): number[][] {
  const orbits = operations[0].images.map((_, member) => [
    ...new Set(operations.map(({ images }) => images[member])),
  ]);
  return orbits.flatMap((orbit, member) =>
    Math.min(...orbit) === member ? [orbit.sort((a, b) => a - b)] : [],
  );
}

/** The block of one character, for members of the given orders. */
export function adaptedBlock(
  group: AbelianGroup,
  character: readonly Complex[],
  orders: readonly number[],
): AdaptedBlock {
  const lists = orders.map(() => ({
    modes: [] as number[],
    vectors: [] as number[],
    values: [] as number[],
  }));
  let size = 0;
  const addVector = (
    vector: readonly Complex[],
    orbit: readonly number[],
    even: number,
    odd: number,
  ): void => {
    for (const [i, { re, im }] of vector.entries()) {
      if (Math.hypot(re, im) < NEGLIGIBLE) continue;
      const { modes, vectors, values } = lists[orbit[i >> 1]];
      modes.push(i % 2 === 0 ? even : odd);
      vectors.push(size);
      values.push(re, im);
    }
    size++;
  };
  const partition = orbitsOf(group).map((orbit) => {
    const [before, order] = [size, orders[orbit[0]]];
    for (let type = 0; type < 2; type++) {
      for (let n = 1; n <= order; n++) {
        const centre = type * harmonicCount(order) + harmonicIndex(n, 0);
        for (let m = 0; m <= n; m++) {
          for (const vector of projections(group, character, orbit, [type, n, m]))
            addVector(vector, orbit, centre + m, centre - m);
        }
      }
    }
    return size - before;
  });
  const entries = lists.map(({ modes, vectors, values }) => ({
    modes: Int32Array.from(modes),
    vectors: Int32Array.from(vectors),
    values: Float64Array.from(values),
  }));
  return { size, real: character.every(({ im }) => im === 0), partition, entries };
}
