// Translations between pairs of sites by rotate–shift–rotate. The data of a pair are computed when needed, and serve
// both directions and all panels. src/schemes/coupling/plan.ts describes the records of sites and links.
// Inner loops test at their end, since V8 hoists invariants out of no others.
// The variables below belong to one instance, and so to one thread.
import { sumBytes, sumPlanes } from "./gaunt";
import { HARMONIC } from "./lanes";
import { fillBessel, fillHankel } from "./radial";
import { enter, fillPhases, fillWigner, leave, rotate } from "./rotation";
import { fillPlane, fillShifts, SHIFT, shift } from "./shift";

export { constantBytes, fillConstants } from "./constants";

const SITE: usize = 40;
const SITE_ORDER: usize = 24;
const SITE_VECTOR: usize = 28;
const SITE_STEPS: usize = 32;
const LINK: usize = 24;

/** The bits of a mode. A hub, the first site of a link, holds the waves of the others and has the inverse balance. */
const TO_FIRST = 1;
const TO_SECOND = 2;
const OUTGOING = 4;
const HUB = 8;

/** hₚ(z) grows about as (GROWTH · p/|z|)ᵖ. */
const GROWTH = 2 / Math.E;

/** The recurrence in n loses a digit for about every four orders beyond this one; Gaunt's sums take over. */
const HIGHEST_RECURRED = 24;
/** The highest orders of a cut expansion carry next to nothing, and need few digits. */
const HIGHEST_RECURRED_CUT = 48;

let leftWavenumber = f64x2.splat(0);
let rightWavenumber = f64x2.splat(0);
let constants: usize = 0;
let sites: usize = 0;
let panels = 0;
let panelBytes: usize = 0;

let phases: usize = 0;
let weights: usize = 0;
let weightBytes: usize = 0;
let sums: usize = 0;
let planes: usize = 0;
let shifts: usize = 0;
let wigner: usize = 0;
let vectors: usize = 0;

export function setMedium(leftRe: f64, leftIm: f64, rightRe: f64, rightIm: f64): void {
  leftWavenumber = f64x2(leftRe, leftIm);
  rightWavenumber = f64x2(rightRe, rightIm);
}

export function setTables(constantTable: usize, siteTable: usize, panelCount: i32, panelStep: usize): void {
  constants = constantTable;
  sites = siteTable;
  panels = panelCount;
  panelBytes = panelStep;
}

function active(): bool {
  return v128.any_true(f64x2.ne(leftWavenumber, rightWavenumber));
}

function lines(bytes: usize): usize {
  return (bytes + 63) & ~63;
}

/** Lays out this thread's scratch, for the medium set and for pairs up to these orders. Returns its bytes. */
export function setScratch(start: usize, wide: i32, narrow: i32, panelCount: i32): f64 {
  phases = start;
  weights = phases + lines((<usize>(wide + 1)) << 5);
  weightBytes = lines((<usize>(wide + 1)) << 3);
  sums = weights + 4 * weightBytes;
  planes = sums + lines(sumBytes(narrow, wide));
  const planeBytes = (<usize>((narrow + 1) * (narrow + wide + 1))) << 4;
  shifts = planes + lines(planeBytes * planeCount(narrow > HIGHEST_RECURRED, narrow) * (active() ? 2 : 1));
  wigner = shifts + <usize>(wide * wide) * SHIFT;
  vectors = wigner + lines((<usize>((wide + 1) * (wide + 6) * (narrow + 1))) << 3);
  return <f64>(vectors - start + 4 * panelCount * (wide * (wide + 2)) * HARMONIC);
}

/** The weights growthⁿ/2^eₙ of a site, or 2^eₙ of a hub; and after them, the same times (−1)ⁿ. */
function fillWeights(table: usize, site: usize, order: i32, growth: f64, hub: bool): void {
  const steps = <usize>load<u32>(site, SITE_STEPS);
  let weight = 1.0;
  for (let n = 1; n <= order; n++) {
    const at = (<usize>n) << 3;
    const step = load<f64>(steps + at);
    if (hub) weight /= step;
    else weight *= growth * step;
    store<f64>(table + at, weight);
    store<f64>(table + weightBytes + at, n & 1 ? -weight : weight);
  }
}

/** The planes that are held at once: all of them if they are summed, or else the three latest. */
function planeCount(summed: bool, width: i32): i32 {
  return summed ? width + 2 : 3;
}

/** Shifts every panel of the turned vectors, for one m after another. */
function shiftAll(
  mode: i32,
  firstOrder: i32,
  secondOrder: i32,
  width: i32,
  distance: f64,
  shrink: f64,
): void {
  const narrow = min(firstOrder, secondOrder);
  const wide = max(firstOrder, secondOrder);
  const top = narrow + wide;
  const summed = narrow > (width < narrow || mode & HUB ? HIGHEST_RECURRED_CUT : HIGHEST_RECURRED);
  const planeBytes = (<usize>((narrow + 1) * (top + 1))) << 4;
  const vectorBytes = <usize>(wide * (wide + 2)) * HARMONIC;
  const second: usize = active() ? planeBytes * planeCount(summed, width) : 0;
  const leftSize = f64x2.mul(leftWavenumber, f64x2.splat(distance));
  const rightSize = f64x2.mul(rightWavenumber, f64x2.splat(distance));
  const ratio = shrink * shrink;
  let plane = planes;
  let above = plane + planeBytes;
  let below = above + planeBytes;
  for (let helicity = 0; helicity < (second > 0 ? 2 : 1); helicity++) {
    const size = helicity == 0 ? leftSize : rightSize;
    const re = f64x2.extract_lane(size, 0);
    const im = f64x2.extract_lane(size, 1);
    const own = plane + second * helicity;
    const series = summed ? sums : own;
    if (mode & OUTGOING) fillHankel(series, top, re, im, shrink);
    else fillBessel(series, top, re, im);
    if (summed) sumPlanes(own, sums, narrow, wide, width + 1, ratio);
    else fillPlane(own, 0, constants, 0, narrow, top, ratio);
  }
  for (let m = 0; m <= width; m++) {
    if (m < narrow && !summed) {
      fillPlane(above, plane, constants, m + 1, narrow, top, ratio);
      if (second > 0) fillPlane(above + second, plane + second, constants, m + 1, narrow, top, ratio);
    }
    fillShifts(
      shifts,
      m == 0 ? above : below,
      plane,
      above,
      second,
      constants,
      m,
      narrow,
      wide,
      leftSize,
      rightSize,
    );
    for (let panel = 0, at = vectors; panel < panels; panel++, at += 4 * vectorBytes) {
      if (mode & TO_FIRST) shift(at, firstOrder, at + vectorBytes, secondOrder, shifts, m, 0);
      if (mode & TO_SECOND)
        shift(at + 2 * vectorBytes, secondOrder, at + 3 * vectorBytes, firstOrder, shifts, m, 32);
    }
    const next = summed ? above + planeBytes : below;
    below = plane;
    plane = above;
    above = next;
  }
}

function translate(
  mode: i32,
  first: usize,
  second: usize,
  firstOrder: i32,
  secondOrder: i32,
  width: i32,
  read: usize,
  write: usize,
): void {
  const x = load<f64>(first) - load<f64>(second);
  const y = load<f64>(first, 8) - load<f64>(second, 8);
  const z = load<f64>(first, 16) - load<f64>(second, 16);
  const across = sqrt(x * x + y * y);
  const distance = sqrt(x * x + y * y + z * z);
  const wide = max(firstOrder, secondOrder);
  if (across > 0) fillPhases(phases, wide, x / across, y / across);
  else fillPhases(phases, wide, 1, 0);
  if (distance > 0) fillWigner(wigner, constants, wide, width, z / distance, across / distance);
  else fillWigner(wigner, constants, wide, width, 1, 0);

  // A factor growthⁿ moves from the Hankel functions to the weights, which keeps both within the range of a double.
  const size =
    distance * (abs(f64x2.extract_lane(leftWavenumber, 0)) + abs(f64x2.extract_lane(leftWavenumber, 1)));
  const growth = mode & OUTGOING ? max(1, (GROWTH * <f64>(firstOrder + secondOrder)) / size) : 1;
  const firstWeights = weights + weightBytes;
  const secondWeights = weights + 2 * weightBytes;
  fillWeights(weights, first, firstOrder, growth, (mode & HUB) != 0);
  fillWeights(secondWeights, second, secondOrder, growth, false);

  const vectorBytes = <usize>(wide * (wide + 2)) * HARMONIC;
  const firstVector = <usize>load<u32>(first, SITE_VECTOR);
  const secondVector = <usize>load<u32>(second, SITE_VECTOR);
  for (let panel = 0, up = vectors; panel < panels; panel++, up += 4 * vectorBytes) {
    const from = read + panel * panelBytes;
    const down = up + 2 * vectorBytes;
    if (mode & TO_FIRST) {
      enter(up, from + secondVector, secondOrder, secondWeights, phases);
      rotate(up + vectorBytes, up, wigner, secondOrder, width, false);
    }
    if (mode & TO_SECOND) {
      enter(down, from + firstVector, firstOrder, firstWeights, phases);
      rotate(down + vectorBytes, down, wigner, firstOrder, width, false);
    }
  }
  shiftAll(mode, firstOrder, secondOrder, width, distance, 1 / growth);
  for (let panel = 0, up = vectors; panel < panels; panel++, up += 4 * vectorBytes) {
    const to = write + panel * panelBytes;
    const down = up + 2 * vectorBytes;
    if (mode & TO_FIRST) {
      rotate(up + vectorBytes, up, wigner, firstOrder, width, true);
      leave(to + firstVector, up + vectorBytes, firstOrder, firstWeights, phases);
    }
    if (mode & TO_SECOND) {
      rotate(down + vectorBytes, down, wigner, secondOrder, width, true);
      leave(to + secondVector, down + vectorBytes, secondOrder, secondWeights, phases);
    }
  }
}

/** Adds the translations of `count` links to the vectors at `write`. */
export function runLinks(mode: i32, links: usize, count: i32, read: usize, write: usize): void {
  for (let link = links; link < links + <usize>count * LINK; link += LINK) {
    const first = sites + <usize>load<i32>(link) * SITE;
    const firstOrder = min(load<i32>(link, 12), load<i32>(first, SITE_ORDER));
    let second = sites + <usize>load<i32>(link, 4) * SITE;
    for (let left = load<i32>(link, 8); left > 0; left--, second += SITE) {
      const secondOrder = min(load<i32>(link, 16), load<i32>(second, SITE_ORDER));
      const width = min(load<i32>(link, 20), min(firstOrder, secondOrder));
      translate(mode, first, second, firstOrder, secondOrder, width, read, write);
    }
  }
}

export function clear(start: usize, bytes: usize): void {
  memory.fill(start, 0, bytes);
}

/** Adds to a range the `count` like it that follow at intervals of `step`. */
export function sumCopies(start: usize, bytes: usize, count: i32, step: usize): void {
  for (let offset = step; offset <= <usize>count * step; offset += step) {
    for (let at = start; at < start + bytes; at += 16) {
      v128.store(at, f64x2.add(v128.load(at), v128.load(at + offset)));
    }
  }
}
