import type { Polarisation } from "../../config/run-config.js";
import type { PowerShares } from "../../config/surroundings.js";
import { absSquared, add, type Complex, entryAt, mul } from "../../math/complex.js";
import type { Background } from "../../schemes/surroundings/background.js";
import { PLANE_POLARISATIONS, type StackWaves, TE } from "../../schemes/surroundings/fresnel.js";
import { opposite, UP, type Way } from "../../schemes/surroundings/stack.js";

/** The field of a plane wave along θ̂ and φ̂. */
export type Transverse = readonly Complex[];

/** The beam that leaves the bare layers one way, on the z axis at the height `plane`. */
export function specularBeam(
  background: Background,
  polarisation: Polarisation,
  way: Way,
  plane: number,
): Transverse {
  const layer = background.stack.outer(way);
  const components = background.components(polarisation);
  return PLANE_POLARISATIONS.map((p) => mul(components[p], background.amplitudes(p, layer, plane)[way]));
}

/** The field for a polarisation, from the amplitudes for LINEAR_X and LINEAR_Y. */
export function combined(amplitudes: Float64Array, [x, y]: Polarisation): Transverse {
  return PLANE_POLARISATIONS.map((p) =>
    add(mul(x, entryAt(amplitudes, p)), mul(y, entryAt(amplitudes, 2 + p))),
  );
}

/** The share of the incident power that a plane wave carries into a half-space. */
export function powerShare(background: Background, waves: StackWaves, way: Way, field: Transverse): number {
  const layer = background.stack.outer(way);
  const power = field.reduce((sum, part, p) => sum + absSquared(part) * waves.flux(p, layer), 0);
  return power / background.waves.flux(TE, background.origin);
}

/** The last boundary that light which leaves this way has passed; 0 if there is none. */
export function exitPlane({ stack: { boundaries } }: Background, way: Way): number {
  return (way === UP ? boundaries.at(-1) : boundaries[0]) ?? 0;
}

export function bareShares(background: Background, polarisation: Polarisation): PowerShares {
  const share = (way: Way): number =>
    powerShare(
      background,
      background.waves,
      way,
      specularBeam(background, polarisation, way, exitPlane(background, way)),
    );
  return { reflectance: share(opposite(background.way)), transmittance: share(background.way) };
}
