import type { Mstm4Run } from "../../config/mstm-layout.js";
import type { RunConfig } from "../../config/run-config.js";
import type { Diffraction, DownUp, HalfSpacePowers, OutgoingLight } from "../../config/surroundings.js";
import { type GuidedMode, guidedModes } from "../../observables/surroundings/guided-modes.js";
import { stackAt } from "../../schemes/surroundings/environment.js";
import type { OutputFile } from "../output-file.js";
import type { Triple } from "./efficiencies.js";
import { ES, F, I, labelled, parts, present } from "./format.js";
import { ALL_ELEMENTS, columnNames, MAP_HEADING, muellerAt, reversed, scaledElements } from "./mueller.js";

function modesOf({ surroundings, wavelengths: [wavelength] }: RunConfig): GuidedMode[] {
  return surroundings ? guidedModes(stackAt(surroundings, wavelength)) : [];
}

/** The values for unpolarised light, then for each of the two polarisations. */
function withMean([first, second]: readonly (readonly number[])[]): number[] {
  return [...first.map((value, i) => (value + second[i]) / 2), ...first, ...second];
}

/** The layers and the lattice, in the part of the output that repeats the deck. */
export function writeSurroundingsEcho(
  file: OutputFile,
  run: Mstm4Run,
  config: RunConfig,
  light?: OutgoingLight,
): void {
  const { boundaries, indices } = run.layers;
  labelled(file, "layer 0 refractive index", ES(12, 4, ...parts(indices[0])));
  labelled(file, "number of plane boundaries ", I(3, boundaries.length));
  if (boundaries.length > 0) {
    const rows = boundaries.map((z, j) => I(3, j + 1) + ES(12, 4, z, ...parts(indices[j + 1])));
    labelled(file, "boundary, position, refractive index", ...rows);
    const shares = present(light).bare.map(({ reflectance: r, transmittance: t }) =>
      ES(12, 4, r, t, 1 - r - t),
    );
    labelled(file, "Fresnel boundary reflectance, transmittance, absorptance (par, perp)", ...shares);
    const modes = modesOf(config).map(
      ({ polarisation, effectiveIndex, mismatch }, j) =>
        I(5, j + 1, polarisation + 1) +
        ES(12, 4, 1 / Math.max(mismatch, Number.EPSILON)) +
        ES(20, 10, effectiveIndex),
    );
    if (modes.length > 0) labelled(file, "GF singular points (in s)", ...modes);
  }
  const lattice = config.surroundings?.lattice;
  if (!lattice) return;
  const [alpha, beta] = config.incidences[0].angles;
  const lateral = run.target.mediumIndex.re * Math.sin(beta);
  labelled(
    file,
    "periodic lattice cell width, incident lateral vector ",
    ES(15, 7, lattice[0][0], lattice[1][1], lateral * Math.cos(alpha), lateral * Math.sin(alpha)),
  );
}

/** @param totals For unpolarised light and for the two polarisations. */
export function writeHalfSpaces(
  file: OutputFile,
  run: Mstm4Run,
  config: RunConfig,
  halfSpaces: readonly HalfSpacePowers[],
  totals: readonly Triple[],
  factor: number,
): void {
  const efficiencies = (areas: readonly DownUp<number>[]): number[] =>
    withMean(areas).map((area) => factor * area);
  const extinction = efficiencies(halfSpaces.map((powers) => powers.extinction));
  labelled(file, " down and up extinction efficiencies (unpol, par, perp)", ES(12, 4, ...extinction));
  if (!halfSpaces[0].scattering) return;
  const scattering = efficiencies(halfSpaces.map((powers) => present(powers.scattering)));
  if (run.upAndDown) {
    labelled(
      file,
      " down and up hemispherical scattering efficiencies (unpol, par, perp) ",
      ES(12, 4, ...scattering),
    );
  }
  if (modesOf(config).length === 0) return;
  const guided = totals.map(([, , all], i) => all - scattering[2 * i] - scattering[2 * i + 1]);
  labelled(file, " waveguide scattering efficiencies (unpol, par, perp)  ", ES(12, 4, ...guided));
}

/** S11 of an order is twice its efficiency. */
export function writeDiffraction(file: OutputFile, run: Mstm4Run, { shares, orders }: Diffraction): void {
  const powers = withMean(
    shares.map(({ reflectance, absorptance, transmittance }) => [reflectance, absorptance, transmittance]),
  );
  labelled(
    file,
    "unit cell reflectance, absorptance, transmittance (unpol, par, perp)",
    ES(12, 5, ...powers),
  );
  if (!run.matrix) return;
  labelled(file, "scattering by periodic lattice at reciprocal lattice directions");
  for (const [way, name] of ["backward", "forward"].entries()) {
    labelled(file, `${name} hemisphere scattering`);
    const heading = `    kx      ky ${columnNames(MAP_HEADING)}`;
    labelled(
      file,
      "number directions, number SM elements",
      I(6, orders[way].length, ALL_ELEMENTS.length),
      heading,
    );
    for (const {
      direction: { theta, phi },
      muellerMatrix,
    } of orders[way]) {
      const elements = scaledElements(reversed(muellerAt(muellerMatrix, 0)), ALL_ELEMENTS, 2, true);
      file.line(
        F(9, 5, Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi)) + ES(12, 4, ...elements),
      );
    }
  }
}
