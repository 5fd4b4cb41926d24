// The relative error of each array, as docs/convergence.md defines it.
import { type Arrays, forEachIndex, valueAt } from "./arrays.js";

/** An absorption below this share of the extinction is held to that share, not to itself. */
const WEAK_ABSORPTION = 1e-3;
const SAME_ANGLE = 1e-9;

/** From the true arrays: what the error of an element is divided by. */
type Scale = (truth: Arrays, name: string) => (index: readonly number[]) => number;

const largestOf = (truth: Arrays, names: readonly string[]): number =>
  Math.max(
    0,
    ...names.map((name) => truth[name]?.data.reduce((most, x) => Math.max(most, Math.abs(x)), 0) ?? 0),
  );

const itself: Scale = (truth, name) => (index) => Math.abs(valueAt(truth[name], index));
const unity: Scale = () => () => 1;

/** The largest element of the array, and of those that go with it. */
const largest =
  (...others: string[]): Scale =>
  (truth, name) => {
    const most = largestOf(truth, [name, ...others]);
    return () => most;
  };

/** An intensity is held to the error of its field, which is half its own. */
const intensity =
  (...others: string[]): Scale =>
  (truth, name) => {
    const most = 2 * largestOf(truth, [name, ...others]);
    return () => most;
  };

const HALF_SPACES = ["extinction_up", "extinction_down", "scattering_up", "scattering_down"];

/** Among layers an MSTM deck gives no extinction but that of the half-spaces, and in a lattice none at all. */
const absorbed =
  (extinction: string): Scale =>
  (truth, name) => {
    const standIn = largestOf(truth, [...HALF_SPACES, "cell_area"]);
    return (index) => {
      const removed = truth[extinction] ? Math.abs(valueAt(truth[extinction], index)) : standIn;
      return Math.max(Math.abs(valueAt(truth[name], index)), WEAK_ABSORPTION * removed);
    };
  };

const SCALES: Readonly<Record<string, Scale>> = {
  extinction: itself,
  scattering: itself,
  absorption: absorbed("extinction"),
  scatterer_absorption: absorbed("extinction"),
  mean_extinction: itself,
  mean_scattering: itself,
  mean_absorption: absorbed("mean_extinction"),
  mean_scatterer_absorption: absorbed("mean_extinction"),
  extinction_dichroism: largest("mean_extinction"),
  scattering_dichroism: largest("mean_extinction"),
  absorption_dichroism: largest("mean_extinction"),
  ...Object.fromEntries(HALF_SPACES.map((name) => [name, largest(...HALF_SPACES)])),
  reflectance: unity,
  transmittance: unity,
  absorptance: unity,
  total_decay_rate: itself,
  radiative_decay_rate: itself,
  electric_field: largest("magnetic_field"),
  magnetic_field: largest("electric_field"),
  field_strength: largest("electric_field", "magnetic_field"),
  mean_electric_intensity: intensity("mean_magnetic_intensity"),
  mean_magnetic_intensity: intensity("mean_electric_intensity"),
  amplitude_matrix: largest(),
  phase_matrix: largest(),
  phase_function: largest(),
  scattering_matrix: largest(),
  asymmetry: unity,
  t_matrix: largest(),
};

/** These change with the origin, the axes or the phase of the light. */
export const FRAME_BOUND: readonly string[] = [
  "electric_field",
  "magnetic_field",
  "amplitude_matrix",
  "t_matrix",
];
const BY_DIRECTION: readonly string[] = ["amplitude_matrix", "phase_matrix", "phase_function"];

/** One front end may have more polarisations, points or orders than another: what both have is compared. */
function largestError(found: Arrays, truth: Arrays, name: string, scale: Scale): number {
  const common = found[name].shape.map((size, axis) => Math.min(size, truth[name].shape[axis]));
  const scaleAt = scale(truth, name);
  let worst = 0;
  forEachIndex(common, (index) => {
    const difference = Math.abs(valueAt(found[name], index) - valueAt(truth[name], index));
    if (difference !== 0) worst = Math.max(worst, difference / scaleAt(index));
  });
  return worst;
}

/** The error of each array that both have, but for those to `leaveOut`. */
export function errorsOf(
  found: Arrays,
  truth: Arrays,
  leaveOut: readonly string[] = [],
): Map<string, number> {
  const looksAlike =
    found.direction && truth.direction && largestError(found, truth, "direction", unity) < SAME_ANGLE;
  const names = Object.keys(SCALES).filter(
    (name) =>
      found[name] && truth[name] && !leaveOut.includes(name) && (looksAlike || !BY_DIRECTION.includes(name)),
  );
  return new Map(names.map((name) => [name, largestError(found, truth, name, SCALES[name])]));
}

export interface Worst {
  readonly name: string;
  readonly error: number;
}

/** A NaN is the worst of all. @throws Error if nothing was compared, which is a fault of the audit. */
export function worstOf(errors: ReadonlyMap<string, number>): Worst {
  if (errors.size === 0) throw new Error("The audit found no array to compare.");
  return [...errors]
    .map(([name, error]) => ({ name, error: Number.isNaN(error) ? Infinity : error }))
    .reduce((worst, one) => (one.error > worst.error ? one : worst));
}
