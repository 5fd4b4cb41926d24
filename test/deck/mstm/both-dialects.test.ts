import { expect, test } from "vitest";
import { lower } from "../../support/deck-folder.js";
import { lowerMstm, mismatch, solve } from "../../support/mstm-deck.js";

// In water at k₀ = 0.01/nm, so that 100 nm in TERMS is 1 in MSTM.
const TERMS = `ModeAndScheme 2 0
Wavelength ${200 * Math.PI}
Medium 1.7689
MultipoleCutoff 4
Incidence ${Math.PI / 6} ${Math.asin(0.5 / 1.33)} 0
ScattererCentredCrossSections
DielectricFunctions 2
"3.75 2"
"2.24 0.3"
Scatterers 3
DF1 130 40 80 90
DF2 0 0 -110 120
DF2 -90 -100 70 70
`;
const MSTM =
  "sphere_data|1.3,0.4,0.8,0.9,(2,0.5)|0,0,-1.1,1.2,(1.5,0.1)|-0.9,-1,0.7,0.7,(1.5,0.1)|end_of_sphere_data|" +
  "layer_ref_index|(1.33,0)|mie_epsilon|-4|incident_alpha_deg|30|incident_sin_beta|0.5|solution_epsilon|1d-22|scattering_map_increment|30";

test("one cluster in the TERMS and MSTM dialects, by the dense and the iterative solver, gives the same results", async () => {
  const [terms, mstm] = [(await lower(TERMS)).run, lowerMstm(MSTM).run];
  const requests = { ...mstm.requests, crossSections: "scatterers", coefficients: true };
  const outcomes = [
    [terms, 1e-4],
    [mstm, 1],
  ].flatMap(([config, areaUnit]) =>
    ["dense", "iterative"].map((solver) => {
      const [results] = solve({ ...config, requests }, { solver });
      expect(results.convergence !== undefined).toBe(solver === "iterative");
      const { crossSections, scattererPowers, farField, coefficients } = results;
      const areas = [
        crossSections.slice(0, 2).flatMap((each) => Object.values(each).map(([total]) => total)),
        Object.values(scattererPowers).flatMap((each) => Object.values(each).flatMap((list) => [...list])),
        [...farField[0].phaseMatrices],
      ];
      const { data, rows } = coefficients.scattered;
      return [...areas.map((list) => list.map((area) => area * areaUnit)), [...data.subarray(0, 4 * rows)]];
    }),
  );
  for (const other of outcomes.slice(1)) {
    for (const [at, list] of other.entries()) expect(mismatch(list, outcomes[0][at])).toBeLessThan(1e-8);
  }
});
