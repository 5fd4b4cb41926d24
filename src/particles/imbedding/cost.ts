import { modeCount } from "../../waves/modes.js";
import type { Body } from "./body.js";
import type { Resolution } from "./pass.js";
import { ringCount } from "./shell-spectra.js";
import { shellCensus } from "./shells.js";
import type { Symmetry } from "./symmetry.js";

/** Counted, never timed, so that every machine takes the same decisions and gives the same numbers. */
export interface Cost {
  /** On one core of a current processor, with the WebAssembly kernels. */
  readonly seconds: number;
  readonly bytes: number;
}

/** Seconds for one shell of a class of L harmonics: a·L³ + b·L² + c, by the width of an entry. Fitted to runs. */
const SHELL_SECONDS = { 1: [3e-9, 2.4e-7, 1e-4], 2: [8e-9, 3.4e-7, 1e-4] } as const;
/** The outer boundary and the extrapolation of a class, in L³. */
const CLASS_SECONDS = 2e-8;
const RAY_SECONDS = 1.5e-6;
/** Entries that a class holds while it is solved, in L². */
const WORKING_ENTRIES = 40;
/** Past this order the counts are not worth making: one block alone would fill the memory. */
const HOPELESS_ORDER = 5000;

/** About how many scalar harmonics each class holds. */
function classSizes({ fold, mirrorAzimuth, parity }: Symmetry, order: number): number[] {
  const byResidue: number[] = [];
  for (let m = 0; m <= order; m++) {
    const residue = Math.min(m % fold, fold - (m % fold));
    byResidue[residue] = (byResidue[residue] ?? 0) + (m === 0 ? 0.5 : 1) * (order + 1 - m);
  }
  const sizes = byResidue.flatMap((size, residue) => {
    if (mirrorAzimuth === undefined) return [2 * size];
    return residue === 0 || 2 * residue === fold ? [size, size] : [size];
  });
  return parity ? sizes.flatMap((size) => [size / 2, size / 2]) : sizes;
}

const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

export const shellCount = (body: Body, order: number): number =>
  total(shellCensus(body, order).map(({ count }) => count));

export function passCost(body: Body, { order, density, keptOrder }: Resolution): Cost {
  if (!(order <= HOPELESS_ORDER)) return { seconds: Infinity, bytes: Infinity };
  const { symmetry, width } = body;
  const [cubic, square, fixed] = SHELL_SECONDS[width];
  const marching = shellCensus(body, order).map(
    (group) =>
      group.count *
      total(classSizes(symmetry, group.order).map((size) => (cubic * size + square) * size ** 2 + fixed)),
  );
  const sizes = classSizes(symmetry, order);
  const rings = ringCount(body, order);
  const rays = body.regions.length * rings * Math.max(1, (1.3 * rings) / symmetry.fold);
  // A pass has three shells for each coarse one.
  const seconds =
    3 * density * total(marching) +
    CLASS_SECONDS * total(sizes.map((size) => size ** 3)) +
    RAY_SECONDS * rays;

  const spectrum = 4 * order * ((2 * order) / symmetry.fold + 1);
  const perShell = (6 + 3 * body.regions.length) * spectrum + 36 * order;
  const blocks = 3 * 2 * total(classSizes(symmetry, keptOrder).map((size) => (2 * size) ** 2));
  const result = symmetry.fold === Infinity ? blocks / 2 : 2 * modeCount(keptOrder) ** 2;
  const working = WORKING_ENTRIES * width * Math.max(...sizes) ** 2;
  return { seconds, bytes: 8 * (working + density * shellCount(body, order) * perShell + blocks + result) };
}

export function describeDuration(seconds: number): string {
  if (seconds === Infinity) return "years";
  const units = [
    [86400, "days"],
    [3600, "hours"],
    [60, "minutes"],
  ] as const;
  const [length, name] = units.find(([unit]) => seconds >= 2 * unit) ?? [1, "seconds"];
  return `about ${Number((seconds / length).toPrecision(2))} ${name}`;
}
