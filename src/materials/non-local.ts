import type { ElectronGas, Material } from "../config/material.js";
import { add, type Complex, complex, div, mul, scale, sqrt, sub } from "../math/complex.js";
import { PHOTON_ENERGY } from "./interpolation.js";
import { permittivityAt } from "./permittivity.js";

/** ħ in eV·s. */
const HBAR = 6.582119569e-16;
const NM_PER_METRE = 1e9;

/** The GNOR constants of gold and silver. */
export const ELECTRON_GASES = {
  Au: { plasmaEnergy: 9.02, dampingEnergy: 0.071, fermiVelocity: 1.39e6, diffusion: 1.9e-4 },
  Ag: { plasmaEnergy: 8.99, dampingEnergy: 0.025, fermiVelocity: 1.39e6, diffusion: 3.61e-4 },
} as const satisfies Record<string, ElectronGas>;

export interface LongitudinalResponse {
  /** ε_b, of all but the conduction electrons, relative to vacuum. ε_b E_r is continuous at a surface. */
  readonly boundPermittivity: Complex;
  /** k_L in 1/nm, with Im k_L ≥ 0. */
  readonly wavenumber: Complex;
}

/**
 * The longitudinal wave of a non-local metal; any other material has none.
 *
 *     ε_b = ε + ω_p²/(ω² + iγω),    ℓ² = ε_b [(3/5) v_F²/(ω² + iγω) − iD/ω],    k_L² = ε/ℓ²
 */
export function longitudinalResponse(
  material: Material,
  wavelength: number,
): LongitudinalResponse | undefined {
  if (material.kind !== "non-local") return undefined;
  const { plasmaEnergy, dampingEnergy, fermiVelocity, diffusion } = material.electrons;
  const permittivity = permittivityAt(material.base, wavelength);
  const omega = PHOTON_ENERGY / wavelength / HBAR;
  const damped = complex(omega ** 2, (omega * dampingEnergy) / HBAR);
  const boundPermittivity = add(permittivity, div(complex((plasmaEnergy / HBAR) ** 2), damped));
  const spread = sub(div(complex(0.6 * fermiVelocity ** 2), damped), complex(0, diffusion / omega));
  const root = sqrt(div(permittivity, mul(boundPermittivity, spread)));
  return { boundPermittivity, wavenumber: scale(root, (root.im < 0 ? -1 : 1) / NM_PER_METRE) };
}
