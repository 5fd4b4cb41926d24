// Operations on interleaved complex vectors.

export function lengthOf(x: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i += 2) sum += x[i] * x[i] + x[i + 1] * x[i + 1];
  if (sum > 1e-280 && sum < 1e280) return Math.sqrt(sum);
  // The squares may have left the range of doubles.
  let largest = 0;
  for (let i = 0; i < x.length; i++) largest = Math.max(largest, Math.abs(x[i]));
  if (largest === 0) return 0;
  sum = 0;
  for (let i = 0; i < x.length; i++) sum += (x[i] / largest) ** 2;
  return largest * Math.sqrt(sum);
}

/** y ← factor · x */
export function setScaled(y: Float64Array, factor: number, x: Float64Array): void {
  for (let i = 0; i < y.length; i++) y[i] = factor * x[i];
}

/** y ← y + (re + i im) x */
export function addScaled(y: Float64Array, re: number, im: number, x: Float64Array): void {
  for (let i = 0; i < y.length; i += 2) {
    const xRe = x[i];
    const xIm = x[i + 1];
    y[i] += re * xRe - im * xIm;
    y[i + 1] += re * xIm + im * xRe;
  }
}

/** xᴴ y, as [Re, Im]. */
export function innerProduct(x: Float64Array, y: Float64Array): [number, number] {
  let re = 0;
  let im = 0;
  for (let i = 0; i < x.length; i += 2) {
    re += x[i] * y[i] + x[i + 1] * y[i + 1];
    im += x[i] * y[i + 1] - x[i + 1] * y[i];
  }
  return [re, im];
}

/** Back substitution in place, by the upper triangle whose column j is `columns[j]`. */
export function substituteBack(columns: readonly Float64Array[], x: Float64Array): void {
  for (let j = columns.length - 1; j >= 0; j--) {
    const column = columns[j];
    const [re, im] = quotient(x, j, column, j);
    addScaled(x.subarray(0, 2 * j), -re, -im, column);
    x[2 * j] = re;
    x[2 * j + 1] = im;
  }
}

/** Entry i of x over entry j of y, as [Re, Im]. */
export function quotient(x: Float64Array, i: number, y: Float64Array, j: number): [number, number] {
  const size = Math.hypot(y[2 * j], y[2 * j + 1]);
  const re = y[2 * j] / size;
  const im = y[2 * j + 1] / size;
  return [(x[2 * i] * re + x[2 * i + 1] * im) / size, (x[2 * i + 1] * re - x[2 * i] * im) / size];
}

/** target ← x − y */
export function difference(target: Float64Array, x: Float64Array, y: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] = x[i] - y[i];
}
