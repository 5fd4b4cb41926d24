/**
 * A TERMS deck of glass spheres on a shaken cubic lattice, which has no symmetry. Plain JavaScript, because
 * .ci/mpi and bench/ranks.js use it too.
 * @param mapSide Asks for a square map with so many points on a side, in place of cross-sections.
 * @param side The spheres along x and y. By default the cluster is a cube.
 */
export function clusterDeck({
  spheres,
  order = 3,
  wavelengths = 1,
  mapSide = 0,
  side = Math.ceil(Math.cbrt(spheres)),
}) {
  const lines = Array.from({ length: spheres }, (_, i) => {
    const cell = [i % side, Math.floor(i / side) % side, Math.floor(i / side ** 2)];
    const position = cell.map(
      (step, axis) => 150 * (step - (side - 1) / 2) + 9 * Math.sin((i + 1) * (axis + 1.7)),
    );
    return `DF1 ${position.map((x) => x.toFixed(3)).join(" ")} 63`;
  });
  const axis = `-200 200 ${mapSide - 1}`;
  const map = [
    "ModeAndScheme 1 0",
    "Incidence 0.4 1.1 0.7 1",
    "MapQuantity 2 E",
    `SpacePoints ${axis} ${axis} 9 9 0`,
  ];
  return [
    ...(mapSide ? map : ["ModeAndScheme 2 0", "ScattererCentredCrossSections", "Incidence 0.4 1.1 0.7"]),
    `MultipoleCutoff ${order} ${order} -30`,
    wavelengths === 1 ? "Wavelength 500" : `Wavelength 500 700 ${wavelengths - 1}`,
    "DielectricFunctions 1",
    "2.4 0.02",
    `Scatterers ${spheres}`,
    ...lines,
    "",
  ].join("\n");
}
