/** From here on, the smallest term of Hankel's asymptotic series is below rounding. */
const ASYMPTOTIC = 19;
/** Below this |z|, J₀ is 1 and all others are 0, to rounding. */
const NEGLIGIBLE = 1e-17;
const LARGE = 1e100;

/** J_ν = √(2/πz) (P cos χ − Q sin χ), with χ = z − (2ν + 1)π/4, for ν = 0 and 1. */
function asymptotic(re: number, im: number, values: Float64Array): void {
  const norm = re * re + im * im;
  const inverseRe = re / norm;
  const inverseIm = -im / norm;
  const rootRe = Math.sqrt((1 / Math.sqrt(norm) + inverseRe) / Math.PI);
  const rootIm = inverseIm / (Math.PI * rootRe);
  const growth = Math.exp(im);
  const cosh = (growth + 1 / growth) / 2;
  const sinh = (growth - 1 / growth) / 2;
  const reCos = Math.cos(re);
  const reSin = Math.sin(re);
  for (let nu = 0; nu < 2; nu++) {
    const cos = Math.SQRT1_2 * (nu === 0 ? reCos + reSin : reSin - reCos);
    const sin = Math.SQRT1_2 * (nu === 0 ? reSin - reCos : -reCos - reSin);
    // biome-ignore format: a table of sums
    let pRe = 1, pIm = 0, qRe = 0, qIm = 0, termRe = 1, termIm = 0;
    for (let j = 1; j < 2 * ASYMPTOTIC && Math.abs(termRe) > Number.EPSILON / 2; j++) {
      const factor = ((j % 2 === 0 ? -1 : 1) * (4 * nu - (2 * j - 1) * (2 * j - 1))) / (8 * j);
      const next = factor * (termRe * inverseRe - termIm * inverseIm);
      termIm = factor * (termRe * inverseIm + termIm * inverseRe);
      termRe = next;
      if (j % 2 === 0) {
        pRe += termRe;
        pIm += termIm;
      } else {
        qRe += termRe;
        qIm += termIm;
      }
    }
    const sumRe = (pRe * cos - qRe * sin) * cosh + (pIm * sin + qIm * cos) * sinh;
    const sumIm = (pIm * cos - qIm * sin) * cosh - (pRe * sin + qRe * cos) * sinh;
    values[2 * nu] = rootRe * sumRe - rootIm * sumIm;
    values[2 * nu + 1] = rootRe * sumIm + rootIm * sumRe;
  }
}

/** Miller's recurrence from far above the orders wanted, normalised by J₀ + 2(J₂ + J₄ + …) = 1. */
function downward(re: number, im: number, maxOrder: number, values: Float64Array): void {
  const norm = re * re + im * im;
  const inverseRe = (2 * re) / norm;
  const inverseIm = (-2 * im) / norm;
  const size = Math.sqrt(norm);
  // biome-ignore format: the state of the recurrence
  let nowRe = 1 / LARGE, nowIm = 0, aboveRe = 0, aboveIm = 0, sumRe = 0, sumIm = 0;
  for (
    let n = Math.ceil(Math.max(maxOrder + 4 + 2 * Math.sqrt(size), size + 6 + 11 * Math.cbrt(size)));
    n > 0;
    n--
  ) {
    const nextRe = n * (inverseRe * nowRe - inverseIm * nowIm) - aboveRe;
    const nextIm = n * (inverseRe * nowIm + inverseIm * nowRe) - aboveIm;
    aboveRe = nowRe;
    aboveIm = nowIm;
    nowRe = nextRe;
    nowIm = nextIm;
    if (n % 2 === 1) {
      sumRe += n === 1 ? nowRe : 2 * nowRe;
      sumIm += n === 1 ? nowIm : 2 * nowIm;
    }
    if (n <= maxOrder + 1) {
      values[2 * n - 2] = nowRe;
      values[2 * n - 1] = nowIm;
    }
    if (Math.abs(nowRe) + Math.abs(nowIm) < LARGE) continue;
    for (let i = 2 * n - 2; i < 2 * maxOrder + 2; i++) values[i] /= LARGE;
    nowRe /= LARGE;
    nowIm /= LARGE;
    aboveRe /= LARGE;
    aboveIm /= LARGE;
    sumRe /= LARGE;
    sumIm /= LARGE;
  }
  const square = sumRe * sumRe + sumIm * sumIm;
  const factorRe = sumRe / square;
  const factorIm = -sumIm / square;
  for (let i = 0; i < 2 * maxOrder + 2; i += 2) {
    const next = values[i] * factorRe - values[i + 1] * factorIm;
    values[i + 1] = values[i] * factorIm + values[i + 1] * factorRe;
    values[i] = next;
  }
}

/** Jₙ(re + i·im) for n = 0 … maxOrder, interleaved, with maxOrder ≥ 1, re ≥ 0 and |im| no more than a few units. */
export function cylindricalBessel(re: number, im: number, maxOrder: number, values: Float64Array): void {
  if (re + Math.abs(im) < NEGLIGIBLE) {
    values.fill(0);
    values[0] = 1;
  } else if (re < ASYMPTOTIC || re < maxOrder) downward(re, im, maxOrder, values);
  else {
    asymptotic(re, im, values);
    const inverseRe = (2 * re) / (re * re + im * im);
    const inverseIm = (-2 * im) / (re * re + im * im);
    for (let n = 1, at = 2; n < maxOrder; n++, at += 2) {
      values[at + 2] = n * (inverseRe * values[at] - inverseIm * values[at + 1]) - values[at - 2];
      values[at + 3] = n * (inverseRe * values[at + 1] + inverseIm * values[at]) - values[at - 1];
    }
  }
}
