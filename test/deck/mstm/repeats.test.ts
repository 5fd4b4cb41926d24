import { expect, test } from "vitest";
import { itemsOf } from "../../../src/deck/mstm/syntax.js";
import { tableRows } from "../../../src/deck/table-rows.js";
import { lowerMstm, mstmRefusal } from "../../support/mstm-deck.js";

const SPHERE = "sphere_data|0,0,-2,1,(1.5,0.02)|end_of_sphere_data|";

test("a repeat may have any count, and no value", () => {
  expect(itemsOf("100*0.5 2")).toEqual([...Array(100).fill(0.5), 2]);
  expect(itemsOf("1, 2*, 3 1*")).toEqual([1, null, null, 3, null]);
  expect(itemsOf("2*(1,2) 2147483647*1")).toHaveLength(2002);
});

test("a hundred layers take one repeat", () => {
  const deck = `${SPHERE}number_plane_boundaries|102|layer_thickness|100*0.5,7|layer_ref_index|(1,0),(1.5,0)`;
  expect(lowerMstm(deck).run.surroundings.boundaries.slice(-2)).toEqual([50, 57]);
});

test("a null keeps the default, or the value of the run before", () => {
  const beam = "gaussian_beam_constant|0.1|gaussian_beam_focal_point";
  const { runs } = lowerMstm(
    `${SPHERE}${beam}|2*,3|new_run|gaussian_beam_focal_point|1 2*|length_scale_factor|1*`,
  );
  const fromSphere = ({ beam, scatterers }) =>
    beam.focus.map((at, axis) => at - scatterers[0].position[axis]);
  expect(runs.map(fromSphere)).toEqual([
    [0, 0, 5],
    [1, 0, 5],
  ]);
});

test("a gap between the commas of a vector is a null", () => {
  const focus = (values) => {
    const point = "gaussian_beam_focal_point";
    return lowerMstm(`${SPHERE}gaussian_beam_constant|0.1|${point}|1,2,3|new_run|${point}|${values}`).runs[1]
      .beam.focus;
  };
  expect(focus(",4,,")).toEqual(focus("1,4,3"));
  expect(focus("5,,6")).toEqual(focus("5,2,6"));
  expect(focus("5,4,")).toEqual(focus("5,4,4"));
});

test("a null cannot stand for a coordinate, a thickness that was never given, or a loop's end", () => {
  expect(mstmRefusal("sphere_data|2*,1,1|end_of_sphere_data")).toEqual(["deck:2 missing-value"]);
  expect(mstmRefusal(`${SPHERE}number_plane_boundaries|4|layer_thickness|1,1*,2`)).toEqual([
    "deck:7 out-of-range",
  ]);
  expect(mstmRefusal(`${SPHERE}loop_variable|incident_beta_deg|0,1*,5`)).toEqual(["deck:6 bad-loop"]);
});

test("a side file may have repeats", () => {
  const rows = [...tableRows({ name: "f", text: "2*0.5 1 2*\n1,2*,4\n2*pi 3" }, 3)];
  expect(rows.map(({ fields }) => fields)).toEqual([
    ["0.5", "0.5", "1"],
    ["1", "", "", "4"],
    ["2*pi", "3"],
  ]);
});
