import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { gaussLegendre } from "../../../src/math/quadrature.js";
import { lowerMstm, mismatch, solve } from "../../support/mstm-deck.js";

const TRIO =
  "sphere_data|0,0,-1.1,1.2,(1.5,0.02)|1.3,0.4,0.8,0.9,(2,0.5),(1.9,0.4)|-0.9,-1,0.7,0.7,(1.33,0)|end_of_sphere_data|mie_epsilon|-3|";
const QUIET = "calculate_scattering_matrix|f|calculate_up_down_scattering|f|";

const DENSE = { solver: "dense" };

const sum = (values) => values.reduce((total, value) => total + value, 0);
const listed = (powers) => [powers.extinction, powers.scattering, powers.absorption].map((each) => [...each]);
const powersOf = (deck) => solve(lowerMstm(deck).run, DENSE)[0].scattererPowers;

describe("the powers of single scatterers", () => {
  // Mie's series in 60-digit arithmetic: size parameter, index, C_ext and C_sca in units of 1/k².
  test.each([
    [1e-4, "(1.5,0)", 7.2470418819e-25, 7.2470418819e-25],
    [1e-4, "(1.5,0.1)", 6.2596767787e-13, 7.5468517593e-25],
    [1, "(1.5,0)", 0.67574902753, 0.67574902753],
    [100, "(0.2,4)", 7.0310180362e4, 6.7818285846e4],
    [1e4, "(1.5,0.01)", 6.2966554458e8, 3.4409967498e8],
  ])("are Mie's for a sphere of size %d and index %s", (size, index, extinction, scattering) => {
    const order = Math.ceil(size + 12 * Math.cbrt(size) + 15);
    // With a map, a sphere stays where the deck puts it, and its coefficients are formed.
    for (const map of size < 10 ? ["f", "t"] : ["f"]) {
      const { second } = powersOf(
        `${QUIET}mie_epsilon|${-order}|incident_beta_deg|20|calculate_near_field|${map}|sphere_data|0.3,-2,1,${size},${index}`,
      );
      expect(second.extinction[0] / extinction).toBeCloseTo(1, 8);
      expect(second.scattering[0] / scattering).toBeCloseTo(1, 8);
      expect((second.absorption[0] + scattering) / extinction).toBeCloseTo(1, 8);
    }
  });

  test("add up to the pair's extinction, though each sphere's differs", () => {
    const { first } = powersOf(`${QUIET}mie_epsilon|-8|sphere_data|0,0,0,1,(1.5,0.1)|0,0,2.5,1,(1.5,0.1)`);
    expect(sum(first.extinction)).toBeCloseTo(3.5574768882, 8);
    expect(first.extinction[0] / Math.PI).toBeCloseTo(0.47774, 4);
    expect(first.extinction[1] / Math.PI).toBeCloseTo(0.65464, 4);
  });

  test("conserve energy: what is removed and not absorbed reaches the far field", () => {
    const nested = "0,0,-1.1,1.2,(1.5,0.1)|0.2,0.1,-1,0.5,(2,0.3)|1.3,0.4,0.8,0.9,(2,0.5),(1.9,0.4)";
    const property = fc.property(
      fc.integer({ min: 0, max: 180 }),
      fc.integer({ min: 100, max: 160 }),
      (beta, index) => {
        const deck = `mie_epsilon|-4|incident_beta_deg|${beta}|layer_ref_index|(${index / 100},0)|sphere_data|${nested}`;
        const [
          {
            scattererPowers: { first },
            farField: [{ hemispheres }],
          },
        ] = solve(lowerMstm(deck).run, DENSE);
        const scattered = sum(first.extinction) - first.absorption[0] - first.absorption[2];
        expect(scattered / (hemispheres.up[0] + hemispheres.down[0])).toBeCloseTo(1, 9);
      },
    );
    fc.assert(property, { seed: 7, numRuns: 5 });
  });

  test("have a mixed term that gives any linear polarisation", () => {
    const { run } = lowerMstm(`${TRIO}${QUIET}incident_beta_deg|50`);
    const angle = 0.7;
    const { first, second, mixed } = solve(run)[0].scattererPowers;
    const [
      {
        angles: [alpha, beta],
      },
    ] = run.incidences;
    const turned = solve({ ...run, incidences: [{ angles: [alpha, beta, angle], weight: 1 }] })[0]
      .scattererPowers.first;
    const [a, b, c] = [first, second, mixed].map((powers) => listed(powers).flat());
    const combined = a.map(
      (_, i) => a[i] * Math.cos(angle) ** 2 + b[i] * Math.sin(angle) ** 2 + c[i] * Math.sin(2 * angle),
    );
    expect(mismatch(combined, listed(turned))).toBeLessThan(1e-12);
  });

  test("show no absorption in a lossless coated sphere, in an optically active medium", () => {
    const deck =
      "medium_real_ref_index|1.3|medium_real_chiral_factor|0.05|mie_epsilon|-9|incident_polar_angle_deg|40|sphere_sizes_and_positions|0.7 0.3 0 0.1 1.8 0|0.3 0.3 0 0.1 1.1 0";
    const { first } = powersOf(deck);
    expect(first.extinction[1]).toBe(0);
    expect(Math.abs(first.absorption[0] / first.scattering[0])).toBeLessThan(1e-12);
  });
});

describe("the grown T-matrix", () => {
  const deck = `${TRIO}${QUIET}random_orientation|t|translation_epsilon|1d-13|t_matrix_convergence_epsilon|`;
  const { run } = lowerMstm(`${deck}1d-11`);
  const [{ grownTMatrix, warnings }] = solve(run);

  test("is the collective T-matrix at its order", () => {
    const { order, matrix } = grownTMatrix.tMatrix;
    const [{ collectiveTMatrix }] = solve({
      ...run,
      collectiveOrder: order,
      requests: { collectiveTMatrix: true },
    });
    expect(mismatch(matrix.data, collectiveTMatrix.matrix.data)).toBeLessThan(1e-12);
    expect(warnings).toEqual([]);
  });

  test("has shares that add up to a quadrature over the directions of incidence", () => {
    const { nodes, weights } = gaussLegendre(8);
    const average = new Array(9).fill(0);
    for (const [i, node] of nodes.entries()) {
      for (let j = 0; j < 15; j++) {
        const incidences = [{ angles: [(2 * Math.PI * j) / 15, Math.acos(node), 0], weight: 1 }];
        const { first, second } = solve({ ...run, incidences, requests: { scattererPowers: true } })[0]
          .scattererPowers;
        for (const powers of [first, second]) {
          for (const [at, value] of listed(powers).flat().entries()) average[at] += (value * weights[i]) / 60;
        }
      }
    }
    const shares = grownTMatrix.shares.map((share) => listed(share).flat());
    expect(
      mismatch(
        average.map((_, at) => sum(shares.map((share) => share[at]))),
        average,
      ),
    ).toBeLessThan(1e-7);
  });

  test("stops at the first order that adds no more than the tolerance", () => {
    const loose = lowerMstm(`${deck}1d-3`).run;
    const added = grownTMatrix.shares.map(({ extinction }) => sum(extinction));
    const expected = 1 + added.findIndex((area) => area <= loose.requests.grownTMatrix.tolerance);
    expect(solve(loose)[0].grownTMatrix.tMatrix.order).toBe(expected);
    expect(expected).toBeLessThan(added.length);
  });

  test("holds the whole of a cluster of weak scatterers, or warns", () => {
    const deck =
      "random_orientation|t|sphere_data|0,0,-4,0.01,(1.5,0.1)|0,0,4,0.01,(1.5,0.1)|end_of_sphere_data";
    const [pair, lone] = [deck, deck.replace("0,0,4,0.01,(1.5,0.1)|", "")].map(
      (text) => solve(lowerMstm(`t_matrix_convergence_epsilon|1d-2|${text}`).run)[0],
    );
    expect(pair.randomOrientation.extinction / lone.randomOrientation.extinction).toBeCloseTo(2, 3);
    const cut = lowerMstm(`max_t_matrix_order|3|${deck}`).run;
    expect(solve(cut)[0].warnings.map(({ code }) => code)).toEqual(["t-matrix-cut-short"]);
  });

  test("a large sphere in a dense medium has the orders of its size there", () => {
    const [inMedium, scaled] = [
      "layer_ref_index|(1.5,0)|sphere_data|0,0,0,40,(2.25,0.015)",
      "sphere_data|0,0,0,60,(1.5,0.01)",
    ].map((spheres) => solve(lowerMstm(`${QUIET}${spheres}`).run)[0].scattererPowers.first.extinction[0]);
    expect((2.25 * inMedium) / scaled).toBeCloseTo(1, 5);
  });

  test("is refused at once when it cannot fit in memory", () => {
    const wide = lowerMstm("random_orientation|t|sphere_data|0,0,-400,1,(1.5,0)|0,0,400,1,(1.5,0)").run;
    expect(() => solve(wide)).toThrow(/too-large/);
  });
});
