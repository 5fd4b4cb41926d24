/** What both of Mishchenko's programs echo. Angles are in degrees. */
export interface MishchenkoParticle {
  /** NP: −1 spheroid, −2 cylinder, −3 falling drop, n ≥ 1 Chebyshev particle. */
  readonly shape: number;
  readonly eps: number;
  readonly mirrored: boolean;
  /** For the drop: r₀/r_v, and the coefficients of cos jθ. */
  readonly drop?: { readonly radius: number; readonly coefficients: readonly number[] };
  /** Radii are those of the sphere of equal volume, and not of equal surface area. */
  readonly equalVolume: boolean;
  readonly wavelength: number;
  readonly index: readonly [re: number, im: number];
  readonly accuracy: number;
}

/** One run of a `&tmd` deck. */
export interface MishchenkoDistribution {
  /** NDISTR */
  readonly law: number;
  readonly axi: number;
  readonly b: number;
  readonly gam: number;
  readonly limits: readonly [r1: number, r2: number];
  /** With NKMAX=auto, `Results.sizeCount` replaces it. */
  readonly nodeCount: number;
  readonly effectiveRadius: number;
  readonly effectiveVariance: number;
}

export interface TmdLayout {
  readonly group: "tmd";
  readonly particle: MishchenkoParticle;
  readonly distributions: readonly MishchenkoDistribution[];
  readonly angleCount: number;
}

export interface AmpldLayout {
  readonly group: "ampld";
  readonly particle: MishchenkoParticle;
  readonly radius: number;
  readonly angles: Readonly<Record<"thet0" | "thet" | "phi0" | "phi" | "alpha" | "beta", number>>;
}

export type MishchenkoLayout = TmdLayout | AmpldLayout;
