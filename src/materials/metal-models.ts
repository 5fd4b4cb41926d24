import { add, type Complex, complex, div, ONE, phase, scale, sub } from "../math/complex.js";

/** ε∞ (1 − 1/(λp² (1/λ² + i/(μp λ)))), with all lengths in nm. */
function drude(wavelength: number, background: number, plasma: number, damping: number): Complex {
  const denominator = scale(complex(1 / wavelength ** 2, 1 / (damping * wavelength)), plasma ** 2);
  return scale(sub(ONE, div(ONE, denominator)), background);
}

/** An interband transition: (A/λc) [e^(−iπ/4)/(1/λc − 1/λ − i/μ) + e^(iπ/4)/(1/λc + 1/λ + i/μ)]. */
function criticalPoint(wavelength: number, amplitude: number, centre: number, damping: number): Complex {
  const resonant = div(phase(-Math.PI / 4), complex(1 / centre - 1 / wavelength, -1 / damping));
  const antiresonant = div(phase(Math.PI / 4), complex(1 / centre + 1 / wavelength, 1 / damping));
  return scale(add(resonant, antiresonant), amplitude / centre);
}

/** Le Ru & Etchegoin, Principles of Surface-Enhanced Raman Spectroscopy (2009), Eq. E.1. */
export const silverModel = (wavelength: number): Complex => drude(wavelength, 4, 282, 17000);

/** Le Ru & Etchegoin, Eq. E.2. */
export function goldModel(wavelength: number): Complex {
  const interband = add(
    criticalPoint(wavelength, 1.27, 470, 1900),
    criticalPoint(wavelength, 1.1, 325, 1060),
  );
  return add(drude(wavelength, 1.54, 177.5, 14500), interband);
}

/** hc in eV·nm, to the digits with which TERMS evaluates the Lorentz–Drude fits. */
const FIT_PHOTON_ENERGY = 1239.8419738620933;

type Oscillator = readonly [strength: number, width: number, centre: number];

/** 1 + Σ f Ep²/(Ej² − E² − iEΓ), in eV: Rakić, Djurišić, Elazar & Majewski, Appl. Opt. 37, 5271 (1998). */
function lorentzDrude(wavelength: number, plasma: number, oscillators: readonly Oscillator[]): Complex {
  const energy = FIT_PHOTON_ENERGY / wavelength;
  return oscillators
    .map(([strength, width, centre]) =>
      div(complex(strength * plasma ** 2), complex(centre ** 2 - energy ** 2, -energy * width)),
    )
    .reduce(add, ONE);
}

export function platinumModel(wavelength: number): Complex {
  return lorentzDrude(wavelength, 9.59, [
    [0.333, 0.08, 0],
    [0.191, 0.517, 0.78],
    [0.659, 1.838, 1.314],
    // biome-ignore lint/suspicious/noApproximativeNumericConstant: a fitted energy, not π
    [0.547, 3.668, 3.141],
    [3.576, 8.517, 9.249],
  ]);
}

export function palladiumModel(wavelength: number): Complex {
  return lorentzDrude(wavelength, 9.72, [
    [0.33, 0.008, 0],
    [0.649, 2.95, 0.336],
    [0.121, 0.555, 0.501],
    [0.638, 4.621, 1.659],
    [0.453, 3.236, 5.715],
  ]);
}
