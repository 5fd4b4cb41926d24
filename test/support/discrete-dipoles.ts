// A plain discrete-dipole method for clear bodies. It shares no code with the program, and is good to a few per cent.

/** In place, along one axis of interleaved complex data whose length there is a power of two. */
function transformAxis(data, length, stride, sign) {
  const line = new Float64Array(2 * length);
  const turns = Float64Array.from({ length }, (_, j) =>
    j % 2 ? sign * Math.sin((Math.PI * (j - 1)) / length) : Math.cos((Math.PI * j) / length),
  );
  const reversed = new Int32Array(length);
  for (let j = 1; j < length; j++) reversed[j] = (reversed[j >> 1] >> 1) | (j & 1 ? length >> 1 : 0);
  for (let row = 0; row < data.length / 2 / length; row++) {
    const first = (row % stride) + Math.floor(row / stride) * stride * length;
    for (let j = 0; j < 2 * length; j++) line[j] = data[2 * (first + reversed[j >> 1] * stride) + (j & 1)];
    for (let half = 1; half < length; half *= 2) {
      for (let a = 0; a < length; a = (a + 1 + half) & ~half) {
        const b = a + half;
        const turn = ((a & (half - 1)) * length) / half;
        const re = turns[turn] * line[2 * b] - turns[turn + 1] * line[2 * b + 1];
        const im = turns[turn] * line[2 * b + 1] + turns[turn + 1] * line[2 * b];
        line[2 * b] = line[2 * a] - re;
        line[2 * b + 1] = line[2 * a + 1] - im;
        line[2 * a] += re;
        line[2 * a + 1] += im;
      }
    }
    for (let j = 0; j < 2 * length; j++) data[2 * (first + (j >> 1) * stride) + (j & 1)] = line[j];
  }
}

function transform(data, [nx, ny, nz], sign) {
  transformAxis(data, nx, 1, sign);
  transformAxis(data, ny, nx, sign);
  transformAxis(data, nz, nx * ny, sign);
  return data;
}

const indicesOf = (cell, [nx, ny]) => [cell % nx, Math.floor(cell / nx) % ny, Math.floor(cell / (nx * ny))];

/** The transform of the field along i of a unit dipole along j, on a periodic grid of spacing kd, with k = 1. */
function couplingOf(i, j, grid, kd) {
  const data = new Float64Array(2 * grid[0] * grid[1] * grid[2]);
  for (let cell = 1; 2 * cell < data.length; cell++) {
    const way = indicesOf(cell, grid).map((n, axis) => kd * (2 * n < grid[axis] ? n : n - grid[axis]));
    const r = Math.hypot(...way);
    const [along, same] = [(way[i] * way[j]) / r ** 2, Number(i === j)];
    const [re, im] = [(same - along) / r + (3 * along - same) / r ** 3, (same - 3 * along) / r ** 2];
    data[2 * cell] = re * Math.cos(r) - im * Math.sin(r);
    data[2 * cell + 1] = re * Math.sin(r) + im * Math.cos(r);
  }
  return transform(data, grid, -1);
}

/** y += (re + i im) x */
function addTimes(y, [re, im], x) {
  for (let at = 0; at < y.length; at += 2) {
    y[at] += re * x[at] - im * x[at + 1];
    y[at + 1] += re * x[at + 1] + im * x[at];
  }
  return y;
}

/** With no conjugate. */
function product(a, b) {
  let [re, im] = [0, 0];
  for (let at = 0; at < a.length; at += 2) {
    re += a[at] * b[at] - a[at + 1] * b[at + 1];
    im += a[at] * b[at + 1] + a[at + 1] * b[at];
  }
  return [re, im];
}

const ratio = ([a, b], [c, d]) => [(a * c + b * d) / (c * c + d * d), (b * c - a * d) / (c * c + d * d)];

/** Conjugate gradients for a complex symmetric system. */
function solveSymmetric(apply, right) {
  const [solution, residual] = [new Float64Array(right.length), right.slice()];
  const norm = (vector) => vector.reduce((sum, part) => sum + part * part, 0);
  for (let direction = right.slice(); norm(residual) > 1e-6 * norm(right); ) {
    const [before, image] = [product(residual, residual), apply(direction)];
    const step = ratio(before, product(direction, image));
    addTimes(solution, step, direction);
    addTimes(residual, [-step[0], -step[1]], image);
    direction = addTimes(residual.slice(), ratio(product(residual, residual), before), direction);
  }
  return solution;
}

/**
 * The extinction of a body in vacuum, for light along z that is polarised along x.
 * @param isInside Of x, y, z. The body lies within a box of `counts` cells of side `spacing`, about the origin.
 */
export function dipoleExtinction(isInside, counts, spacing, permittivity, wavelength) {
  const k = (2 * Math.PI) / wavelength;
  const kd = k * spacing;
  const grid = counts.map((count) => 2 ** Math.ceil(Math.log2(2 * count)));
  const cells = grid[0] * grid[1] * grid[2];
  const offsets = Array.from({ length: 216 }, (_, at) => indicesOf(at, [6, 6]).map((n) => (n + 0.5) / 6));
  const sites = [];
  for (let cell = 0; cell < cells; cell++) {
    const corner = indicesOf(cell, grid);
    if (corner.some((n, axis) => n >= counts[axis])) continue;
    const pointAt = (offset) => corner.map((n, axis) => spacing * (n + offset[axis] - counts[axis] / 2));
    const filled = offsets.filter((offset) => isInside(...pointAt(offset))).length / offsets.length;
    if (filled === 0) continue;
    // Clausius and Mossotti's 1/α, with the lattice dispersion of a wave along an axis (Draine & Goodman 1993).
    const still = (4 * Math.PI * (permittivity + 2)) / (3 * (permittivity - 1) * filled * kd ** 3);
    sites.push({ cell, z: kd * corner[2], inverse: still + (-1.8915 + 0.1648 * permittivity) / kd });
  }
  const couplings = [0, 1, 2].map((i) => [0, 1, 2].slice(0, i + 1).map((j) => couplingOf(i, j, grid, kd)));
  const apply = (dipoles) => {
    const spectra = [0, 1, 2].map((j) => {
      const data = new Float64Array(2 * cells);
      for (const [s, { cell }] of sites.entries())
        data.set(dipoles.subarray(6 * s + 2 * j, 6 * s + 2 * j + 2), 2 * cell);
      return transform(data, grid, -1);
    });
    const image = new Float64Array(dipoles.length);
    for (let i = 0; i < 3; i++) {
      const field = new Float64Array(2 * cells);
      for (const [j, p] of spectra.entries()) {
        const g = couplings[Math.max(i, j)][Math.min(i, j)];
        for (let at = 0; at < field.length; at += 2) {
          field[at] += g[at] * p[at] - g[at + 1] * p[at + 1];
          field[at + 1] += g[at] * p[at + 1] + g[at + 1] * p[at];
        }
      }
      transform(field, grid, 1);
      for (const [s, { cell, inverse }] of sites.entries()) {
        const at = 6 * s + 2 * i;
        // The term in 2/3 is the reaction of a dipole's own radiation.
        image[at] = inverse * dipoles[at] + (2 / 3) * dipoles[at + 1] - field[2 * cell] / cells;
        image[at + 1] = inverse * dipoles[at + 1] - (2 / 3) * dipoles[at] - field[2 * cell + 1] / cells;
      }
    }
    return image;
  };
  const wave = (sign) =>
    Float64Array.from(sites.flatMap(({ z }) => [Math.cos(z), sign * Math.sin(z), 0, 0, 0, 0]));
  return (4 * Math.PI * product(wave(-1), solveSymmetric(apply, wave(1)))[1]) / k ** 2;
}
