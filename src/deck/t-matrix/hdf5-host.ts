import { abs, type Complex, div, mul, ONE, sub, ZERO } from "../../math/complex.js";
import { type Hdf5Items, ROUNDING } from "./hdf5-items.js";

const REMEDY = "Compute it in a plain dielectric.";

/** The entries of a scalar, of a tensor's diagonal, and of a whole tensor, by rank. */
const TENSOR_SIZES = [1, 3, 9];
/** Row by row, every fourth entry of a 3 × 3 tensor is on its diagonal. */
const DIAGONAL_STRIDE = 4;

/** Without `inner_dims`, the axes of length 3 that the spectrum does not account for are a tensor's. */
function rankOf(shape: readonly number[], count: number): number {
  const axes = shape.filter((length) => length !== 1);
  return axes.slice(axes[0] === count && axes.join() !== "3,3" ? 1 : 0).length;
}

function isIsotropic(tensor: readonly Complex[]): boolean {
  const isOnDiagonal = (at: number): boolean => tensor.length < TENSOR_SIZES[2] || at % DIAGONAL_STRIDE === 0;
  return tensor.every(
    (entry, at) => abs(sub(entry, isOnDiagonal(at) ? tensor[0] : ZERO)) <= ROUNDING * abs(tensor[0]),
  );
}

/** A constant of the host at each of `count` wavelengths; none if the file lacks it. A tensor must be a multiple of one. */
function readConstant(items: Hdf5Items, count: number, ...names: string[]): Complex[] {
  const dataset = items.find(...names.map((name) => `embedding/${name}`));
  if (!dataset) return [];
  const values = items.complexes(dataset);
  const shape = dataset.shape ?? [];
  const size = TENSOR_SIZES[items.tensorRank(dataset) ?? rankOf(shape, count)];
  const isConstant = values.every((value) => value.re === values[0].re && value.im === values[0].im);
  if (size !== TENSOR_SIZES[2] && isConstant) return values.length > 0 ? Array(count).fill(values[0]) : [];
  if (values.length !== size && values.length !== size * count) {
    throw items.refusal(
      `has ${dataset.path} of shape (${shape.join(", ")}), which is neither one value nor one for each of its wavelengths`,
    );
  }
  return Array.from({ length: count }, (_, index) => {
    const start = (index * size) % values.length;
    if (isIsotropic(values.slice(start, start + size))) return values[start];
    throw items.refusal(`is for an anisotropic host, by ${dataset.path}`, REMEDY);
  });
}

/** The host's permittivity at each of `count` wavelengths, if the file gives it. Any but a plain dielectric is refused. */
export function readHostPermittivities(items: Hdf5Items, count: number): (number | undefined)[] {
  if (items.find("embedding/bianisotropy"))
    throw items.refusal("gives its host by /embedding/bianisotropy", REMEDY);
  const constant = (...names: string[]): (Complex | undefined)[] => readConstant(items, count, ...names);
  const [permittivity, permeability] = [constant("relative_permittivity"), constant("relative_permeability")];
  const [refractiveIndex, impedance] = [constant("refractive_index"), constant("relative_impedance")];
  const [chirality, nonreciprocity] = [
    constant("chirality", "chirality_parameter"),
    constant("nonreciprocity"),
  ];
  return Array.from({ length: count }, (_, index) => {
    if (abs(nonreciprocity[index] ?? ZERO) > ROUNDING)
      throw items.refusal("is for a non-reciprocal host", REMEDY);
    const n = refractiveIndex[index];
    const z = n && (impedance[index] ?? div(ONE, n));
    const epsilon = n && z ? div(n, z) : (permittivity[index] ?? (permeability[index] && ONE));
    const mu = n && z ? mul(n, z) : (permeability[index] ?? ONE);
    const departure = Math.abs(epsilon?.im ?? 0) + abs(sub(mu, ONE)) + abs(chirality[index] ?? ZERO);
    if (departure <= ROUNDING) return epsilon?.re;
    throw items.refusal("is for an absorbing, magnetic or chiral host", REMEDY);
  });
}
