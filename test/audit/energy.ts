import { type Arrays, forEachIndex, valueAt } from "./arrays.js";
import { type Body, isInside, type Problem } from "./problem.js";

const isClear = ({ permittivity, core }: Body): boolean => permittivity.im === 0 && !core?.permittivity.im;

/** By how much each balance of energy fails, as a share of the power that is in play. No material has gain. */
export function imbalances(arrays: Arrays, { bodies, layers = [] }: Problem): Map<string, number> {
  const found = new Map<string, number>();
  const hold = (law: string, names: readonly string[], excess: (...values: number[]) => number): void => {
    if (!names.every((name) => arrays[name])) return;
    forEachIndex(arrays[names[0]].shape, (index) => {
      const values = names.map((name) => valueAt(arrays[name], index));
      found.set(law, Math.max(found.get(law) ?? 0, excess(...values)));
    });
  };
  const isLossless = bodies.every(isClear);
  /** A loss is never negative, and is zero where nothing absorbs. */
  const wrongLoss = (loss: number, mustVanish: boolean): number => (mustVanish ? Math.abs(loss) : -loss);

  for (const prefix of ["", "mean_"]) {
    const names = ["extinction", "scattering", "absorption"].map((name) => prefix + name);
    hold(`${names[0]} = scattering + absorption`, names, (all, out, lost) =>
      Math.abs((all - out - lost) / all),
    );
    hold(`the sign of ${names[2]}`, names, (all, _, lost) => wrongLoss(lost / Math.abs(all), isLossless));
    const [whole, total, parts] = [names[0], names[2], `${prefix}scatterer_absorption`].map(
      (name) => arrays[name],
    );
    if (!whole || !total || !parts) continue;
    const outer = [...bodies.keys()].filter((at) => !bodies.some((other) => isInside(bodies[at], other)));
    let worst = 0;
    forEachIndex(total.shape, (index) => {
      const sum = outer.reduce((all, at) => all + valueAt(parts, [...index, at]), 0);
      worst = Math.max(worst, Math.abs((sum - valueAt(total, index)) / valueAt(whole, index)));
    });
    found.set(`${names[2]} = the sum of the scatterers'`, worst);
  }
  const areLayersClear = layers.every(({ permittivity }) => permittivity.im === 0);
  hold("R + T + A = 1", ["reflectance", "transmittance", "absorptance"], (r, t, a) =>
    wrongLoss(1 - r - t - a, areLayersClear),
  );
  // One clear boundary guides no light.
  if (layers.length === 1 && areLayersClear)
    hold(
      "scattering = up + down",
      ["scattering", "scattering_up", "scattering_down", "extinction"],
      (out, up, down, all) => Math.abs((out - up - down) / all),
    );
  hold("the sign of the quenching", ["total_decay_rate", "radiative_decay_rate"], (total, radiative) =>
    wrongLoss(1 - radiative / total, isLossless),
  );
  return found;
}
