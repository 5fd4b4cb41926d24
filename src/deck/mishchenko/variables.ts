/** The values that a variable may take. */
export interface Range {
  /** Completes "… must be". */
  readonly described: string;
  readonly holds: (value: number) => boolean;
}

export interface Variable {
  readonly meaning: string;
  readonly range: Range;
  /** It may be the word auto, which reads as `AUTOMATIC`. */
  readonly mayBeAuto?: boolean;
  /** The default in each group that has the variable: his own test setting. Null if it follows from others. */
  readonly tmd?: number | null;
  readonly ampld?: number;
}

export const AUTOMATIC = Infinity;

export type GroupName = "tmd" | "ampld";

/** No length comes near this or its inverse, and sixth powers of such lengths still fit a double. */
const LARGEST_NUMBER = 1e30;

const between = (low: number, high: number): Range => ({
  described: `from ${low} to ${high}`,
  holds: (value) => value >= low && value <= high,
});

const whole = (low: number, high: number): Range => ({
  described: `a whole number from ${low} to ${high}`,
  holds: (value) => Number.isInteger(value) && between(low, high).holds(value),
});

const ANY = between(-LARGEST_NUMBER, LARGEST_NUMBER);
export const POSITIVE: Range = {
  described: `above zero (from ${1 / LARGEST_NUMBER} to ${LARGEST_NUMBER})`,
  holds: between(1 / LARGEST_NUMBER, LARGEST_NUMBER).holds,
};
const POLAR = between(0, 180);
const AZIMUTH = between(0, 360);

/** Far past the refractive index of any metal at the sizes that a T-matrix can reach. */
const LARGEST_INDEX = 1e6;

export const VARIABLES = {
  RAT: { meaning: "1 for equal-volume radii, else equal-surface", range: ANY, tmd: 0.5, ampld: 0.1 },
  LAM: { meaning: "the wavelength", range: POSITIVE, tmd: 0.5, ampld: 2 * Math.PI },
  MRR: {
    meaning: "the real part of the refractive index",
    range: between(0, LARGEST_INDEX),
    tmd: 1.53,
    ampld: 1.5,
  },
  MRI: {
    meaning: "the imaginary part of the refractive index",
    range: between(-LARGEST_INDEX, LARGEST_INDEX),
    tmd: 0.008,
    ampld: 0.02,
  },
  NP: { meaning: "the shape", range: whole(-3, 1000), tmd: -1, ampld: -1 },
  EPS: { meaning: "the shape's parameter", range: ANY, tmd: 2, ampld: 0.5 },
  DDELT: { meaning: "the accuracy", range: between(1e-15, 1), tmd: 0.001, ampld: 0.001 },
  NDGS: { meaning: "a hint for the surface quadrature", range: whole(1, 1e6), tmd: 2, ampld: 2 },
  NDISTR: { meaning: "the size distribution", range: whole(1, 5), tmd: 3 },
  AXMAX: { meaning: "the first parameter of the first distribution", range: POSITIVE, tmd: 1 },
  NPNAX: { meaning: "the number of distributions", range: whole(1, 1000), tmd: 2 },
  B: { meaning: "the second parameter of the distribution", range: ANY, tmd: 0.1 },
  GAM: { meaning: "γ of the modified gamma distribution", range: ANY, tmd: 0.5 },
  R1: { meaning: "the smallest radius", range: between(0, LARGEST_NUMBER), tmd: null },
  R2: { meaning: "the largest radius", range: between(0, LARGEST_NUMBER), tmd: null },
  NKMAX: { meaning: "the number of sizes, less two", range: whole(-1, 10_000), mayBeAuto: true, tmd: 5 },
  NPNA: { meaning: "the number of scattering angles", range: whole(2, 1e6), tmd: 19 },
  AXI: { meaning: "the radius", range: POSITIVE, ampld: 10 },
  ALPHA: { meaning: "the azimuth of the particle's axis, in degrees", range: AZIMUTH, ampld: 145 },
  BETA: { meaning: "the polar angle of the particle's axis, in degrees", range: POLAR, ampld: 52 },
  THET0: { meaning: "the polar angle of incidence, in degrees", range: POLAR, ampld: 56 },
  PHI0: { meaning: "the azimuth of incidence, in degrees", range: AZIMUTH, ampld: 114 },
  THET: { meaning: "the polar angle of scattering, in degrees", range: POLAR, ampld: 65 },
  PHI: { meaning: "the azimuth of scattering, in degrees", range: AZIMUTH, ampld: 128 },
} satisfies Record<string, Variable>;

export type VariableName = keyof typeof VARIABLES;
