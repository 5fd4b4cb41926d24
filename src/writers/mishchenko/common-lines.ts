import type { MishchenkoParticle } from "../../config/mishchenko-layout.js";
import { widening } from "../fortran.js";

const { D, F, I } = widening;

function shapeLine({ shape, eps, drop }: MishchenkoParticle): string {
  if (drop) return "GENERALIZED CHEBYSHEV PARTICLES";
  if (shape > 0) return `CHEBYSHEV PARTICLES, T${shape}(${F(eps, 5, 2)})`;
  const name = shape === -1 ? "SPHEROIDS, A/B" : "CYLINDERS, D/L";
  return `${eps >= 1 ? "OBLATE" : "PROLATE"} ${name}=${F(eps, 11, 7)}`;
}

/** The head of the file `test`. `prefix` begins the line that names the shape. */
export function headLines(particle: MishchenkoParticle, prefix: string): string[] {
  const { mirrored, drop, wavelength, index, accuracy } = particle;
  const dropLines = drop
    ? [`r_0/r_ev=${F(drop.radius, 7, 4)}`, ...drop.coefficients.map((c, j) => `c_${I(j, 2)}=${F(c, 7, 4)}`)]
    : [];
  return [
    `NCHECK=${mirrored ? 1 : 0}`,
    ...dropLines,
    prefix + shapeLine(particle),
    `LAM=${F(wavelength, 10, 6)}   MRR=${D(index[0], 10, 4)}   MRI=${D(index[1], 10, 4)}`,
    `ACCURACY OF COMPUTATIONS DDELT = ${D(accuracy, 8, 2)}`,
  ];
}

export const sphereName = ({ equalVolume }: MishchenkoParticle): string =>
  equalVolume ? "EQUAL-VOLUME-SPHERE" : "EQUAL-SURFACE-AREA-SPHERE";

/** The processor time of this process so far. */
export const timeLine = (): string => ` time =${F(process.cpuUsage().user / 60e6, 8, 2)} min`;
