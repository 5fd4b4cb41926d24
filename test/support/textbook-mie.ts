// Mie's series after Bohren & Huffman (1983), §4.8. It shares no code with the program.

/** Dₙ(z) = ψₙ′/ψₙ, by downward recurrence. */
function logarithmicDerivatives(zr, zi, order) {
  const size = Math.hypot(zr, zi);
  const [re, im] = [new Float64Array(order + 1), new Float64Array(order + 1)];
  let [dr, di] = [0, 0];
  for (let n = Math.ceil(Math.max(order, size) + 12 * Math.cbrt(size) + 16); n > 0; n--) {
    if (n <= order) {
      re[n] = dr;
      im[n] = di;
    }
    const qr = (n * zr) / size ** 2;
    const qi = (-n * zi) / size ** 2;
    const square = (dr + qr) ** 2 + (di + qi) ** 2;
    dr = qr - (dr + qr) / square;
    di = qi + (di + qi) / square;
  }
  return [re, im];
}

/** (fψₙ − ψₙ₋₁)/(fξₙ − ξₙ₋₁), with ξ = ψ − iχ. */
function coefficient(fr, fi, psi, lastPsi, chi, lastChi) {
  const topRe = fr * psi - lastPsi;
  const topIm = fi * psi;
  const re = topRe + fi * chi;
  const im = topIm - fr * chi + lastChi;
  const square = re * re + im * im;
  return [(topRe * re + topIm * im) / square, (topIm * re - topRe * im) / square];
}

/**
 * A sphere of size parameter x and index n + ik: k² times its extinction, scattering and absorption, and then
 * k² Z₁₁ at each cosine of the scattering angle.
 */
export function textbookMie(x, [n, k], cosines = []) {
  const order = Math.ceil(x + 6 * Math.cbrt(x) + 2);
  const [dr, di] = logarithmicDerivatives(n * x, k * x, order);
  const [outside] = logarithmicDerivatives(x, 0, order);
  const square = n * n + k * k;
  const angles = cosines.map((cos) => ({ cos, pi: 1, lastPi: 0, sums: new Float64Array(4) }));
  let [lastPsi, lastChi, chiBefore] = [Math.sin(x), Math.cos(x), -Math.sin(x)];
  let [extinction, scattering] = [0, 0];
  for (let j = 1; j <= order; j++) {
    const psi = lastPsi / (outside[j] + j / x);
    const chi = ((2 * j - 1) / x) * lastChi - chiBefore;
    const [over, overIm] = [(dr[j] * n + di[j] * k) / square, (di[j] * n - dr[j] * k) / square];
    const a = coefficient(over + j / x, overIm, psi, lastPsi, chi, lastChi);
    const b = coefficient(dr[j] * n - di[j] * k + j / x, di[j] * n + dr[j] * k, psi, lastPsi, chi, lastChi);
    extinction += 2 * Math.PI * (2 * j + 1) * (a[0] + b[0]);
    scattering += 2 * Math.PI * (2 * j + 1) * (a[0] ** 2 + a[1] ** 2 + b[0] ** 2 + b[1] ** 2);
    const factor = (2 * j + 1) / (j * (j + 1));
    for (const angle of angles) {
      const { cos, pi, lastPi, sums } = angle;
      const tau = j * cos * pi - (j + 1) * lastPi;
      for (let part = 0; part < 2; part++) {
        sums[part] += factor * (a[part] * pi + b[part] * tau);
        sums[2 + part] += factor * (a[part] * tau + b[part] * pi);
      }
      angle.pi = ((2 * j + 1) * cos * pi - (j + 1) * lastPi) / j;
      angle.lastPi = pi;
    }
    chiBefore = lastChi;
    lastChi = chi;
    lastPsi = psi;
  }
  const intensities = angles.map(({ sums }) => sums.reduce((sum, part) => sum + part * part, 0) / 2);
  return [extinction, scattering, extinction - scattering, ...intensities];
}

/** The mean of `textbookMie` over a density of size parameters, by the midpoint rule in ln x. */
export function meanOverSizes(density, [from, to], steps, index, cosines = []) {
  const sums = new Array(3 + cosines.length).fill(0);
  let total = 0;
  for (let step = 0; step < steps; step++) {
    const x = from * (to / from) ** ((step + 0.5) / steps);
    const weight = x * density(x);
    total += weight;
    for (const [i, value] of textbookMie(x, index, cosines).entries()) sums[i] += weight * value;
  }
  return sums.map((sum) => sum / total);
}
