import { add, type Complex, complex, div, mul, ONE, scale, sqrt, sub } from "../math/complex.js";

/** Volumes: the dipole moments are p = ε α_e E and m = α_m H, with ε that of the surrounding matrix. */
export interface Polarisabilities {
  readonly electric: Complex;
  readonly magnetic: Complex;
}

/** α = −6πi T/k³, from the dipole entry T of a T-matrix: −a₁ for the electric one, −b₁ for the magnetic. */
export function polarisability(dipoleEntry: Complex, wavenumber: Complex): Complex {
  return div(mul(dipoleEntry, complex(0, -6 * Math.PI)), mul(wavenumber, mul(wavenumber, wavenumber)));
}

/**
 * n², relative to the matrix, of `density` dipoles in unit volume. With e = ρα_e and u = ρα_m,
 *
 *     (n² − 1)/(n² + 2) = S/3,    S = e + u n/η,    η = [e − u + √((e − u)² + 4eun²)]/(2en).
 *
 * Eliminating n and η leaves (S − e − u)(3 − S) = 3eu. Its root that tends to e + u in a dilute medium is
 * taken. For u = 0 this is the Clausius–Mossotti relation.
 */
export function effectivePermittivity({ electric, magnetic }: Polarisabilities, density: number): Complex {
  const [e, u] = [scale(electric, density), scale(magnetic, density)];
  const gap = sub(complex(3), add(e, u));
  const root = sqrt(sub(ONE, div(scale(mul(e, u), 12), mul(gap, gap))));
  const s = add(add(e, u), div(scale(mul(e, u), 6), mul(gap, add(ONE, root))));
  return div(add(complex(3), scale(s, 2)), sub(complex(3), s));
}
