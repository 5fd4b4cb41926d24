import { brief, type Figure, spread } from "../figure.js";
import { PointSurvey } from "../point-survey.js";
import type { StoredRun } from "./stored-run.js";

export const MOST_MAP_WAVELENGTHS = 3;
const POINTS_AT_ONCE = 2 ** 16;

const MAPS = [
  { name: "electric_intensity", title: "Electric field", valueLabel: "|E|² / |E₀|²" },
  {
    name: "optical_chirality",
    title: "Optical chirality",
    valueLabel: "C / C of a circular plane wave",
    isCircular: true,
  },
  { name: "mean_electric_intensity", title: "Averaged electric field", valueLabel: "⟨|E|²⟩ / |E₀|²" },
];

function* pointRanges(run: StoredRun): Iterable<[first: number, end: number]> {
  const [count] = run.shape("point");
  for (let first = 0; first < count; first += POINTS_AT_ONCE)
    yield [first, Math.min(count, first + POINTS_AT_ONCE)];
}

/** One map, read a range of points at a time. `rest` picks the incidence and the polarisation. */
function sample(
  run: StoredRun,
  survey: PointSurvey,
  name: string,
  wavelength: number,
  rest: readonly number[],
): ReturnType<PointSurvey["sampler"]> {
  const sampler = survey.sampler();
  const one = (index: number): [number, number] => [index, index + 1];
  for (const range of pointRanges(run)) {
    const points = run.array("point", range).data;
    const isValid = run.array("point_is_valid", one(wavelength), range).data;
    const values = run.array(name, one(wavelength), range, ...rest.map(one)).data;
    for (const [at, value] of values.entries())
      if (isValid[at]) sampler.add(points.subarray(3 * at, 3 * at + 3), value);
  }
  return sampler;
}

/** The first incidence, at a few of the wavelengths. */
export function mapsOf(run: StoredRun): Figure[] {
  if (!run.has("point")) return [];
  const survey = new PointSurvey();
  for (const range of pointRanges(run)) {
    const { data } = run.array("point", range);
    for (let at = 0; at < data.length; at += 3) survey.add(data.subarray(at, at + 3));
  }
  const unit = run.unit("point");
  const axes = [..."xyz"].map((name) => [name, unit] as const);
  const wavelengths = run.list("wavelength");
  return MAPS.filter(({ name }) => run.has(name)).flatMap(({ name, title, valueLabel, isCircular }) => {
    const [, , incidences] = run.shape(name);
    const lights = incidences
      ? run.polarisations().map((letter, p) => ({
          letter,
          text: `${incidences > 1 ? ", incidence 1" : ""}, polarisation ${letter}`,
          rest: [0, p],
        }))
      : [{ letter: "", text: "", rest: [] }];
    return spread(wavelengths.length, MOST_MAP_WAVELENGTHS).flatMap((at) =>
      lights
        .filter(({ letter }) => !isCircular || "RL".includes(letter))
        .map(({ text, rest }) =>
          sample(run, survey, name, at, rest).figure({
            title: `${title}${text}, λ = ${brief(wavelengths[at])} (${unit})`,
            valueLabel,
            axes,
          }),
        ),
    );
  });
}
