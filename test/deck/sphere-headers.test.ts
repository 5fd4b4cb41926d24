import { expect, test } from "vitest";
import { minus } from "../../src/math/geometry.js";
import { lowerMstm } from "../support/mstm-deck.js";

test.each([
  ["sphere_data_input_file", "radius,z,y,x\n1,0,0,0\n0.5,3,2,1\n"],
  ["sphere_data_input_file", "x y z r\n0 0 0 1\n1 2 3 0.5\n"],
  ["sphere_position_file", "x;y;z;Radius (um)\n0;0;0;1\n1;2;3;0,5\n"],
])("a header sets the order of the columns below %s: %j", (keyword, pos) => {
  const [first, second] = lowerMstm(`number_spheres|2|${keyword}|pos`, { pos }).run.scatterers;
  expect([second.radius, ...minus(second.position, first.position)]).toEqual([0.5, 1, 2, 3]);
});
