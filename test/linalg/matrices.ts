import { block, zeros } from "../../src/linalg/matrix.js";

/** A seeded random matrix, as a block of a larger one if `margin` is not zero. */
export function randomMatrix(rows, columns, seed, margin = 0) {
  const whole = zeros(rows + 2 * margin, columns + 2 * margin);
  let state = (Math.abs(seed) % 2147483646) + 1;
  for (let i = 0; i < whole.data.length; i++) {
    state = (state * 48271) % 2147483647;
    whole.data[i] = ((state * 69621) % 2147483647) / 2147483647 - 0.5;
  }
  return { ...block(whole, margin, margin, rows, columns), whole };
}

export function formed(matrix, form = "plain") {
  if (form === "plain") return matrix;
  const result = zeros(matrix.columns, matrix.rows);
  for (let j = 0; j < matrix.columns; j++) {
    for (let i = 0; i < matrix.rows; i++) {
      const [from, to] = [2 * (i + j * matrix.stride), 2 * (j + i * result.stride)];
      result.data[to] = matrix.data[from];
      result.data[to + 1] = (form === "adjoint" ? -1 : 1) * matrix.data[from + 1];
    }
  }
  return result;
}

export function naiveProduct(a, b) {
  const c = zeros(a.rows, b.columns);
  for (let j = 0; j < b.columns; j++) {
    for (let k = 0; k < a.columns; k++) {
      const re = b.data[2 * (k + j * b.stride)];
      const im = b.data[2 * (k + j * b.stride) + 1];
      for (let i = 0, p = 2 * k * a.stride, q = 2 * j * c.stride; i < a.rows; i++, p += 2, q += 2) {
        c.data[q] += a.data[p] * re - a.data[p + 1] * im;
        c.data[q + 1] += a.data[p] * im + a.data[p + 1] * re;
      }
    }
  }
  return c;
}

/** The largest difference of a real or imaginary part; NaN if there is one. */
export function distance(a, b) {
  let largest = 0;
  for (let j = 0; j < a.columns; j++) {
    for (let i = 0; i < 2 * a.rows; i++) {
      largest = Math.max(largest, Math.abs(a.data[i + 2 * j * a.stride] - b.data[i + 2 * j * b.stride]));
    }
  }
  return largest;
}

/** shift · I + R / √n with R random, and symmetric if asked. */
export function shifted(order, seed, shift, symmetric = false) {
  const a = randomMatrix(order, order, seed, seed % 2);
  const other = symmetric ? formed(a, "transpose") : zeros(order, order);
  for (let j = 0; j < order; j++) {
    for (let i = 0; i < 2 * order; i++) {
      const at = i + 2 * j * a.stride;
      a.data[at] =
        (a.data[at] + other.data[i + 2 * j * order]) / Math.sqrt(order) + (i === 2 * j ? shift : 0);
    }
  }
  return a;
}
