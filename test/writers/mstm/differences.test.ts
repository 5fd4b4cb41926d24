// The checks of docs/differences.md: each is true of the right answer, and not of MSTM's.
import { expect, test } from "vitest";
import { lowerMstm, mismatch, numbersOf, runMstm, tableAfter, tablesAfter } from "../../support/mstm-deck.js";

const PAIR_4 =
  "sphere_data|0,0,-1.1,1,(1.5,0.02)|1,0.4,1,0.8,(2,0.5)|end_of_sphere_data|mie_epsilon|-3|scattering_map_increment|45|";
const BALL_4 = "sphere_data|0,0,0,2,(1.8,0.1)|end_of_sphere_data|scattering_map_increment|45|";
const PAIR_3 =
  "output_file|mstmtest.dat|write_sphere_data|1|mie_epsilon|-3|number_scattering_angles|5|sphere_sizes_and_positions|1 0 0 -1.1 1.5 0.02|0.8 1 0.4 1 2 0.5|";

/** The main output of a deck that must be noted for the fault `code`. */
function noted(code, deck, file = "mstmtest.dat") {
  const { files, notes } = runMstm(deck);
  expect(notes).toContain(code);
  return files[file];
}

const output = (deck) => runMstm(deck).files["mstmtest.dat"];
const totals = (text) => tableAfter(text, "total ext")[0];
const matrix = (text) => tableAfter(text, "theta  ");
/** The printed digits, with room for one sum. */
const PRINTED = 2e-4;

test("the rows of one target's Mueller matrix are orthogonal in Minkowski's metric", () => {
  const rows4 = matrix(noted("mstm-s13-sign", `${PAIR_4}incident_beta_deg|30`)).map(([, , ...ratios]) => [
    1,
    ...ratios,
  ]);
  const rows3 = matrix(noted("mstm-s13-sign", `${PAIR_3}normalize_scattering_matrix|1`)).map(
    ([, , , ...ratios]) => [1, ...ratios],
  );
  for (const s of [...rows4, ...rows3])
    expect(Math.abs(s[8] - s[1] * s[9] - s[2] * s[10] - s[3] * s[11])).toBeLessThan(PRINTED);
  expect(Math.max(...rows4.map((s) => Math.abs(s[8])))).toBeGreaterThan(100 * PRINTED);
});

test("in random orientation S31 = −S13, as reciprocity demands", () => {
  const rows = matrix(
    noted(
      "mstm-random-s31",
      "random_orientation|t|scattering_map_increment|60|sphere_data|0,0,0,1,(1.6,0.1),(1.4,0)",
    ),
  );
  expect(
    mismatch(
      rows.map((row) => row[9]),
      rows.map((row) => -row[3]),
    ),
  ).toBeLessThan(PRINTED);
});

test("lossless shells absorb what their core does", () => {
  const deck = "sphere_data|0,0,0,1.5,(1.3,0)|0,0,0,1,(1.6,0)|0,0,0,0.5,(2,1)";
  const [outer, , core] = tableAfter(noted("mstm-nested-absorption", deck), "Qvabs");
  expect((outer[2] * 1.5 ** 2) / (core[2] * 0.5 ** 2)).toBeCloseTo(1, 3);
});

test("the tangential H is continuous at the surface of an optically active sphere", () => {
  const deck =
    "mie_epsilon|-12|real_chiral_factor|0.1|calculate_near_field|1|near_field_output_data|2|near_field_plane_vertices|0,0.999999,0,1.000001|spacial_step_size|0.000002|sphere_sizes_and_positions|1 0 0 0 1.5 0";
  const [inside, outside] = noted("mstm-active-field", deck, "nf-temp.dat")
    .trim()
    .split("\n")
    .slice(-2)
    .map((line) => numbersOf(line).slice(8, 12));
  expect(mismatch(inside, outside)).toBeLessThan(PRINTED);
});

test("a repeated run gives the same polarised totals", () => {
  const [first, second] = tablesAfter(
    noted("mstm-turned-totals", `${PAIR_3}scattering_plane_angle_deg|40|new_run`),
    "parallel total",
  );
  expect(second).toEqual(first);
});

test("the totals of random orientation are the sums over the spheres", () => {
  const text = noted(
    "mstm-rounded-radius",
    `${PAIR_3}fixed_or_random_orientation|1|length_scale_factor|0.87131`,
  );
  const [a, b] = tableAfter(text, "sphere host");
  expect(Math.abs((a[8] + b[8] * 0.64) / 1.512 ** (2 / 3) - totals(text)[0])).toBeLessThan(1e-5);
});

test("an angle and its lateral wavenumber give the same wave in a medium", () => {
  const water = `${PAIR_4}layer_ref_index|(1.33,0)|`;
  expect(totals(noted("mstm-angle-in-medium", `${water}incident_beta_deg|30`))).toEqual(
    totals(output(`${water}incident_sin_beta|0.665`)),
  );
});

test("−β at α is the wave +β at α + 180°", () => {
  const mirrored = output(`${PAIR_4}incident_beta_deg|30|incident_alpha_deg|190`);
  expect(
    totals(noted("mstm-negative-angle", `${PAIR_4}incident_beta_deg|-30|incident_alpha_deg|10`)),
  ).toEqual(totals(mirrored));
});

test("in the incident frame a sphere's matrix does not depend on the direction of the light", () => {
  const oblique = noted("mstm-incident-frame", `${BALL_4}incident_frame|t|incident_sin_beta|0.6`);
  expect(mismatch(matrix(oblique), matrix(output(`${BALL_4}incident_frame|t`)))).toBeLessThan(1e-12);
});

test("the azimuth average of a sphere has S22 = S11", () => {
  const rows = matrix(noted("mstm-average-azimuth", `${BALL_4}azimuthal_average|t|incident_alpha_deg|20`));
  expect(rows.map((row) => row[3])).toEqual([1, 1, 1, 1, 1]);
});

test("a beam's field is continuous at a sphere that matches the medium", () => {
  const box =
    "near_field_minimum_border|0,0,0.999998|near_field_maximum_border|0,0,1.000002|near_field_step_size|0.0000025|";
  const deck = `${box}calculate_near_field|t|store_surface_vector|f|gaussian_beam_constant|0.15|gaussian_beam_focal_point|0.5,0.2,1|mie_epsilon|-10|sphere_data|0,0,0`;
  const [inside, outside] = noted("mstm-beam-map", deck, "nftest.dat")
    .trim()
    .split("\n")
    .slice(-2)
    .map(numbersOf);
  expect(mismatch(inside, outside)).toBeLessThan(PRINTED);
});

test("length_scale_factor equals scaling every length by hand", () => {
  const beam = "gaussian_beam_constant|0.15|gaussian_beam_focal_point|";
  const scaled = noted(
    "mstm-focal-point",
    `${beam}1,0,0.5|length_scale_factor|2|sphere_data|0.5,0,0,1,(1.8,0.1)`,
  );
  expect(totals(scaled)).toEqual(totals(output(`${beam}2,0,1|sphere_data|1,0,0,2,(1.8,0.1)`)));
});

test("a sphere at the focus has the same efficiencies in fixed and in random orientation", () => {
  const deck = `${BALL_4}gaussian_beam_constant|0.15|`;
  expect(
    mismatch(
      totals(noted("mstm-random-beam", `${deck}random_orientation|t`)),
      totals(output(deck)).slice(0, 3),
    ),
  ).toBeLessThan(PRINTED);
});

test("the matrix does not depend on single_origin_expansion", () => {
  expect(matrix(noted("mstm-s11-scale", `${PAIR_4}single_origin_expansion|f`))).toEqual(
    matrix(output(PAIR_4)),
  );
});

test("a sphere does not polarise the light that it scatters straight on or straight back", () => {
  const rows = matrix(noted("mstm-poles", BALL_4)).filter(([theta]) => theta % 180 === 0);
  expect(Math.max(...rows.map((row) => Math.abs(row[2])))).toBeLessThan(1e-14);
});

test("a repeated run has the same circumscribing radius", () => {
  const [first, second] = tablesAfter(
    noted("mstm-circumscribing-radius", `${PAIR_4}new_run`),
    "circumscribing",
  );
  expect(second).toEqual(first);
});

test("fft_translation_option changes no result", () => {
  expect(totals(noted("mstm-fft", `${PAIR_4}fft_translation_option|t|min_fft_nsphere|2`))).toEqual(
    totals(output(PAIR_4)),
  );
});

test("a deck that touches no fault gets no note", () => {
  expect(lowerMstm(`${PAIR_4}calculate_scattering_matrix|f`).differences).toEqual([]);
});
