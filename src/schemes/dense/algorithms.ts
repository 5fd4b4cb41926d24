import type { SchemeName } from "../../config/run-config.js";
import type { Backend } from "../../linalg/backend.js";
import { block, type ComplexMatrix, copyInto, copyOf, identity, zeros } from "../../linalg/matrix.js";

/** A dense system A x = b, or one block of it. */
export interface DenseSystem {
  /** An algorithm takes it over. */
  readonly matrix: ComplexMatrix;
  /** The numbers of rows of its particles, in order. */
  readonly partition: readonly number[];
  /** A = Aᵀ, and only the lower triangle is filled. */
  readonly symmetric: boolean;
}

export interface Inverse {
  /** A⁻¹ b. It may overwrite `b`. */
  solve(b: ComplexMatrix): ComplexMatrix;
  /** bᵀ A⁻¹ b, where that is cheaper than a solve and a product. */
  project?(b: ComplexMatrix): ComplexMatrix;
}

export type DenseAlgorithm = (system: DenseSystem, backend: Backend) => Inverse;

/** Factorises, and solves only for the right-hand sides that come. */
export const factorisation: DenseAlgorithm = ({ matrix, symmetric }, backend) => {
  const symmetricFactors = symmetric ? backend.factoriseSymmetric(matrix) : undefined;
  const factors = symmetricFactors ?? backend.factorise(matrix);
  return {
    solve: (b) => {
      factors.solve(b);
      return b;
    },
    project: symmetricFactors && ((b) => symmetricFactors.project(b)),
  };
};

function explicit(inverse: ComplexMatrix, backend: Backend): Inverse {
  return {
    solve: (b) => {
      const x = zeros(b.rows, b.columns);
      backend.multiply(x, inverse, b);
      return x;
    },
  };
}

const inversion: DenseAlgorithm = (system, backend) =>
  explicit(factorisation(system, backend).solve(identity(system.matrix.rows)), backend);

function fillUpperTriangle({ rows, stride, data }: ComplexMatrix): void {
  for (let j = 0; j < rows; j++) {
    for (let i = j + 1; i < rows; i++) {
      data[2 * (j + i * stride)] = data[2 * (i + j * stride)];
      data[2 * (j + i * stride) + 1] = data[2 * (i + j * stride) + 1];
    }
  }
}

/**
 * Stout's recursion adds one particle at a time, and inverts nothing larger than a particle. With X the inverse for
 * the particles so far, and B, C, D the new column, row and corner of A, let S = (D − C X B)⁻¹. The new inverse is
 *
 *     | X + X B S C X    −X B S |
 *     | −S C X           S      |
 */
const recursion: DenseAlgorithm = ({ matrix, partition, symmetric }, backend) => {
  if (symmetric) fillUpperTriangle(matrix);
  let done = 0;
  for (const count of partition.filter((rows) => rows > 0)) {
    const known = block(matrix, 0, 0, done, done);
    const column = block(matrix, 0, done, done, count);
    const row = block(matrix, done, 0, count, done);
    const corner = block(matrix, done, done, count, count);
    const [knownColumn, rowKnown] = [zeros(done, count), zeros(count, done)];
    if (done > 0) {
      backend.multiply(knownColumn, known, column);
      backend.multiply(rowKnown, row, known);
      backend.multiply(corner, row, knownColumn, { scale: -1, accumulate: true });
    }
    const inverse = identity(count);
    backend.factorise(copyOf(corner)).solve(inverse);
    copyInto(corner, inverse);
    if (done > 0) {
      backend.multiply(column, knownColumn, inverse, { scale: -1 });
      backend.multiply(row, inverse, rowKnown, { scale: -1 });
      backend.multiply(known, copyOf(column), rowKnown, { scale: -1, accumulate: true });
    }
    done += count;
  }
  return explicit(matrix, backend);
};

/** The direct and Mackowski's schemes differ in their right-hand sides: incident waves, or the columns of U₁. */
export const DENSE_ALGORITHMS: Readonly<Record<SchemeName, DenseAlgorithm>> = {
  direct: factorisation,
  inversion,
  stout: recursion,
  mackowski: factorisation,
};
