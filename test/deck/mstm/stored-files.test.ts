import { expect, test } from "vitest";
import {
  mismatch,
  mstmRefusal,
  numbersOf,
  runMstm,
  tableAfter,
  tablesAfter,
} from "../../support/mstm-deck.js";

const COMMON = "output_file|out|mie_epsilon|-3|number_scattering_angles|5|incident_polar_angle_deg|35|";
const NESTED =
  "sphere_sizes_and_positions|1.2 0 0 -0.4 1.4 0.02|0.5 0.3 0.1 -0.2 2 0.5|0.6 1.3 0.4 1.1 1.6 0|";
const MAP =
  "calculate_near_field|1|near_field_plane_vertices|0.1,0.1|spacial_step_size|0.5|near_field_output_file|map|";
const STORE = `${COMMON}${MAP}scattering_coefficient_file|amn|${NESTED}`;
const RANDOM = `${COMMON}fixed_or_random_orientation|1|t_matrix_file|tm|t_matrix_convergence_epsilon|1d-3|${NESTED}`;

const stored = runMstm(STORE).files;
const averaged = runMstm(RANDOM).files;

test("coefficients of nested spheres, read back, give the same matrix and the same fields", () => {
  const { files } = runMstm(`${STORE}calculate_scattering_coefficients|0`, { amn: stored.amn });
  expect(files.out).toContain("read from file");
  expect(mismatch(tableAfter(files.out, "theta  "), tableAfter(stored.out, "theta  "))).toBeLessThan(1e-6);
  expect(mismatch(numbersOf(files.map), numbersOf(stored.map))).toBeLessThan(1e-5);
});

test("the coefficients that are read are the ones used", () => {
  const lines = stored.amn.split("\n");
  const amn = lines.with(3, lines[4]).join("\n");
  const { files } = runMstm(`${STORE}calculate_scattering_coefficients|0`, { amn });
  expect(mismatch(tableAfter(files.out, "theta  "), tableAfter(stored.out, "theta  "))).toBeGreaterThan(1e-4);
});

test.each([
  ["amn:1", "incident_polar_angle_deg|36"],
  ["amn:1", "mie_epsilon|-2"],
  ["amn:2", "length_scale_factor|1.1"],
])("coefficients of another problem are refused at %s: %s", (place, change) => {
  expect(mstmRefusal(`${STORE}calculate_scattering_coefficients|0|${change}`, { amn: stored.amn })).toEqual([
    `${place} bad-stored-file`,
  ]);
});

test("a T-matrix, read back, gives the same efficiencies and matrix", () => {
  const { files } = runMstm(`${RANDOM}calculate_t_matrix|0`, { tm: averaged.tm });
  for (const label of ["sphere host", "theta  ", "expansion coefficients"]) {
    expect(mismatch(tableAfter(files.out, label), tableAfter(averaged.out, label))).toBeLessThan(1e-6);
  }
});

test("a T-matrix file that is cut short, or of another cluster, is refused", () => {
  const deck = `${RANDOM}calculate_t_matrix|0|`;
  const cut = averaged.tm.split("\n").slice(0, -9);
  expect(mstmRefusal(deck, { tm: cut.join("\n") })).toEqual([`tm:${cut.length} bad-stored-file`]);
  expect(mstmRefusal(`${deck}length_scale_factor|2`, { tm: averaged.tm })).toEqual(["tm:2 bad-stored-file"]);
});

test("a run reads what an earlier run of its deck writes, and not a stale file", () => {
  const { files } = runMstm(`${RANDOM}new_run|calculate_t_matrix|0`, { tm: "stale" });
  const [first, second] = tablesAfter(files.out, "total ext");
  expect(second).toEqual(first);
  expect(mstmRefusal(`${RANDOM}new_run|calculate_t_matrix|0|length_scale_factor|2`)[0]).toMatch(
    /conflicting-keywords/,
  );
  expect(mstmRefusal(`${RANDOM}new_run|sphere_sizes_and_positions|1 0 0 0 tm`)[0]).toMatch(
    /conflicting-keywords/,
  );
});

test("a cluster's T-matrix, as one particle, scatters like the cluster", () => {
  const fine = runMstm(`${RANDOM}t_matrix_convergence_epsilon|1d-8|translation_epsilon|1d-9`).files;
  const { files } = runMstm(`${COMMON}sphere_sizes_and_positions|1 0 0 0 tm`, { tm: fine.tm });
  for (const label of ["unpolarized total", "perpendicular total"]) {
    expect(mismatch(tableAfter(files.out, label), tableAfter(stored.out, label))).toBeLessThan(2e-4);
  }
});

test("later runs add to a file until they name it again", () => {
  const once = stored.map.length;
  const continued = runMstm(`${STORE}new_run`).files;
  expect([continued.map.length, continued.amn.length]).toEqual([2 * once, 2 * stored.amn.length]);
  expect(continued.out).toContain("near field calculated, appended to file");
  expect(runMstm(`${STORE}new_run|near_field_output_file|map`).files.map.length).toBe(once);
  expect(runMstm(`${STORE}append_output_file|1`, { out: "before\n" }).files.out).toBe(
    `before\n${stored.out}`,
  );
});
