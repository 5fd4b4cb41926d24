import { describe, expect, test } from "vitest";
import {
  lowerMstm,
  mismatch,
  mstmRefusal,
  runMstm,
  tableAfter,
  tablesAfter,
} from "../../support/mstm-deck.js";

const RANDOM =
  "random_configuration|t|ref_index_scale_factor|(1.5,0.05)|length_scale_factor|0.8|mie_epsilon|-2";
const BALL = `${RANDOM}|target_shape|2|target_width|3.5|number_spheres|3|scattering_map_increment|60`;
const TOTALS = "total extinction";

const output = (deck) => runMstm(deck).files["mstmtest.dat"];
const positions = ({ scatterers }) => scatterers.map(({ position }) => position);

// The counts are those that MSTM 4.0 prints.
test.each([
  ["target_shape|2|target_width|10", 145],
  ["target_shape|2|target_width|6", 25],
  ["target_shape|1|target_width|10|target_thickness|5", 121],
  ["target_shape|1|target_width|10|target_thickness|5|periodic_bc|f,f,f", 97],
  ["target_width|10|target_thickness|5|periodic_bc|t,f", 137],
  ["target_dimensions|8,6,4|periodic_bc|f,t,f", 48],
  ["target_shape|1|target_dimensions|8,6,4", 58],
  ["target_width|6|target_dimensions|8,6,4|target_thickness|3", 41],
  ["target_shape|2|target_width|6|number_spheres|7", 25],
])("a volume fraction of 0.2 in %s is %d spheres", (target, count) => {
  expect(lowerMstm(`${RANDOM}|${target}|sphere_volume_fraction|0.2`).run.scatterers).toHaveLength(count);
});

test("psd_sigma keeps the mean volume, and sphere_1_fixed centres the first sphere", () => {
  const deck = `${RANDOM}|target_shape|2|target_width|40|number_spheres|600|psd_sigma|0.2|sphere_1_fixed|t`;
  const { scatterers } = lowerMstm(deck).run;
  const volume = scatterers.reduce((sum, { radius }) => sum + (radius / 0.8) ** 3, 0) / 600;
  // Three standard errors; radii about a median of 1 would give 1.2.
  expect(Math.abs(volume - 1)).toBeLessThan(0.08);
  expect(scatterers[0].position).toEqual([0, 0, 0]);
});

test("each run draws anew, unless it is frozen or names the seed again", () => {
  const deck = `${BALL}|new_run|new_run|frozen_configuration|t|new_run|frozen_configuration|f|random_seed|1|new_run|random_seed|2`;
  const [first, second, frozen, restarted, other] = lowerMstm(deck).runs.map(positions);
  expect(second).not.toEqual(first);
  expect(frozen).toEqual(second);
  expect(restarted).toEqual(first);
  expect(other).not.toEqual(first);
});

test("the written configuration reproduces the run", () => {
  const { files } = runMstm(`${BALL}|psd_sigma|0.1|print_random_configuration|t`);
  const listed = `${BALL}|random_configuration|f|sphere_data_input_file|given.pos`;
  const again = runMstm(listed, { "given.pos": files["random_configuration.pos"] }).files["mstmtest.dat"];
  for (const label of [TOTALS, "theta"])
    expect(tableAfter(again, label)).toEqual(tableAfter(files["mstmtest.dat"], label));
});

test("the average over the configurations of a slab is MSTM's", () => {
  const slab =
    "target_width|3.5|target_thickness|2.5|periodic_bc|t,t,f|sphere_volume_fraction|0.18|incident_beta_deg|30";
  const text = output(
    `${RANDOM}|${slab}|scattering_map_increment|60|configuration_average|t|number_configurations|60`,
  );
  const [[extinction, absorption]] = tableAfter(text, TOTALS);
  const [total, diffuse] = tablesAfter(text, "theta");
  const [[down]] = tableAfter(text, "hemispherical");
  // The mean of ten such runs of MSTM 4.0, and the standard deviation between them.
  for (const [ours, mean, spread] of [
    [extinction, 0.4522, 0.0048],
    [absorption, 0.1846, 0.001],
    [down, 0.0635, 0.0019],
    [total[3][1], 10.13, 0.38],
    [total[4][2], -0.1384, 0.0042],
    [diffuse[1][1], 3.84, 0.49],
    [diffuse[4][1], 2.29, 0.34],
  ])
    expect(Math.abs(ours - mean)).toBeLessThan(3 * spread);
});

describe("the diffuse matrix", () => {
  test("is zero for one configuration", () => {
    const rows = tableAfter(output(`${BALL}|configuration_average|t|number_configurations|1`), "diffuse");
    expect(rows.flatMap((row) => row.slice(1))).toEqual(new Array(7 * 16).fill(0));
  });

  test.each([
    "incident_beta_deg|0",
    "incident_beta_deg|50|incident_alpha_deg|20|incident_frame|t",
    "incident_beta_deg|50",
  ])(
    "of a sphere that moves freely over many wavelengths is its whole matrix, away from the forward lobe: %s",
    (light) => {
      const target = "target_width|25|number_spheres|1|azimuthal_average|t|normalize_s11|f";
      const text = output(`${BALL}|${target}|${light}|configuration_average|t|number_configurations|12`);
      const [total, diffuse] = tablesAfter(text, "theta").map((rows) => rows[2]);
      // The mean of n random phases keeps 1/n of the light.
      expect(Math.abs(diffuse[1] / total[1] - 11 / 12)).toBeLessThan(0.05);
      expect(mismatch(diffuse.slice(2), total.slice(2))).toBeLessThan(0.04);
    },
  );
});

test("the average over incidences tends to that in random orientation", () => {
  const sampled = runMstm(`${BALL}|incidence_average|t|number_incident_directions|200`);
  const [text, exact] = [sampled.files["mstmtest.dat"], output(`${BALL}|random_orientation|t`)];
  const values = (from, label) => tableAfter(from, label).map((row) => row.slice(1));
  expect(mismatch(tableAfter(text, TOTALS), tableAfter(exact, TOTALS))).toBeLessThan(0.005);
  expect(mismatch(values(text, "theta"), values(exact, "theta"))).toBeLessThan(0.01);
  expect(sampled.files).toHaveProperty(["random_configuration.pos"]);
});

test.each([
  ["unsupported-keyword", "incidence_average|t|random_orientation|t"],
  ["unsupported-keyword", "incidence_average|t|configuration_average|t"],
  ["unsupported-keyword", "incidence_average|t|calculate_near_field|t"],
  ["missing-value", "configuration_average|t"],
  ["missing-value", "sphere_volume_fraction|0.01"],
  ["out-of-range", "target_shape|0"],
  ["unreachable-cluster", "number_spheres|30"],
  ["too-large", "number_spheres|30|configuration_average|t|number_configurations|100000"],
])("%s: %s", (code, more) => {
  expect(mstmRefusal(`${BALL}|${more}`)).toEqual([expect.stringMatching(`^deck:\\d+ ${code}$`)]);
});
