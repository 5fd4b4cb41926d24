import { expect, test } from "vitest";
import { permittivityAt } from "../../src/materials/permittivity.js";
import { minus } from "../../src/math/geometry.js";
import { lowerMstm } from "../support/mstm-deck.js";

const FILE_4 = "sphere_data_input_file";
const FILE_23 = "sphere_position_file";

const lowered = (keyword: string, pos: string) =>
  lowerMstm(`number_spheres|2|${keyword}|pos`, { pos: pos.replaceAll("|", "\n") });

/** The second sphere's radius and its offset from the first, and the codes of any warnings. */
function second(keyword: string, pos: string): (number | string)[] {
  const { run, codes } = lowered(keyword, pos);
  const [first, { radius, position }] = run.scatterers;
  return [radius, ...minus(position, first.position), ...codes];
}

test.each([
  "radius,z,y,x|1,0,0,0|0.5,3,2,1",
  "x y z r|0 0 0 1|1 2 3 0.5",
  "x;y;z;Radius (um)|0;0;0;1|1;2;3;0,5",
  ",x,y,z,radius|0,0,0,0,1|1,1,2,3,0.5",
  "\tx\ty\tz\tr|4\t0\t0\t0\t1|9\t1\t2\t3\t0,5",
  "   x  y  z    r|0  0  0  0  1.0|1  1  2  3  0.5",
  '"x" "y" "z" "r"|"1" 0 0 0 1|"2" 1 2 3 0.5',
  "name,Position X,Position Y,Position Z,Diameter|one,0,0,0,2|two,1,2,3,1",
  "id,x,y,z,r|,-,-,-,-|1,0,0,0,1|2,1,2,3,0.5",
  "# z y x a|0 0 0 1|3 2 1 0.5",
  "id x_nm y_nm z_nm r_nm comment|1 0 0 0 1 core|2 1 2 3 0.5",
])("the header of %j sets the columns in every version", (pos) => {
  for (const keyword of [FILE_4, FILE_23]) expect(second(keyword, pos)).toEqual([0.5, 1, 2, 3]);
});

test.each([",x,y,z|0,0,0,0|1,1,2,3", "id,x,y,z|1,0,0,0|2,1,2,3", "# x y z radius|0 0 0|1 2 3"])(
  "%j has no radius, which only 4.0 does without",
  (pos) => {
    expect(second(FILE_4, pos)).toEqual([1, 1, 2, 3]);
    expect(() => lowered(FILE_23, pos)).toThrow(/radius/);
  },
);

test.each([
  "# a chain along x",
  "x polarised dimer test",
  "# positions x y z radius",
  "x y z",
  "# radius 1, gap 2",
])("the title %j changes nothing", (title) => {
  expect(second(FILE_4, `${title}|5 5 5 1|6 7 8 0.5`)).toEqual([0.5, 1, 2, 3]);
});

test.each([
  [FILE_4, "x,y,z,r,n,k|0,0,0,1,1,0|1,2,3,0.5,2,0.5"],
  [FILE_4, "id x y z r m|1 0 0 0 1 (1.1,0)|2 1 2 3 0.5 (2.0,0.5)"],
  [FILE_4, "x y z r|0 0 0 1 (1.1,0)|1 2 3 0.5 (2.0,0.5)"],
  [FILE_23, "k,n,x,y,z,r|0,1.1,0,0,0,1|0.5,2,1,2,3,0.5"],
  [FILE_23, "radius x y z|1 0 0 0 1.1 0|0.5 1 2 3 2 0.5"],
])("below %s, %j gives the second sphere its index", (keyword, pos) => {
  const { particles, scatterers, wavelengths } = lowered(keyword, pos).run;
  const { re, im } = permittivityAt(particles[scatterers[1].particle].regions[0].material, wavelengths[0]);
  expect([re, im]).toEqual([expect.closeTo(3.75, 12), expect.closeTo(2, 12)]);
});

test.each([
  [FILE_4, "x,y,z,radius|0,0,0,|1,2,3,", /pos:2: This sphere has no radius/],
  [FILE_4, "x\ty\tz\tradius|0\t0\t0\t1|1\t\t3\t2", /pos:3: This sphere has no y/],
  [FILE_4, "# x y z radius|0 0 0 2|1 2 3", /pos:3: This sphere has no radius/],
  [FILE_4, "x,y,z,size|0,0,0,1|1,2,3,1", /pos:1: Column 4, "size"/],
  [FILE_4, "id,x,y,z,r|1,1,2,3,1|Total,1,2,3,1", /pos:3: The row "Total"/],
  [FILE_4, "rho phi z r|0 0 0 1|5 2 3 1", /Column 1, "rho"/],
  [FILE_4, "x y z|0 0 0 0|1 1 2 3", /could be row numbers/],
  [FILE_4, "x (um),y (um),z (um),r (nm)|0,0,0,1|1,2,3,1", /Column 4.*is in nm/],
  [FILE_4, "z y x r|0 0 0 1|1 2 3 4 5", /pos:3: This row has 5 values/],
  [FILE_23, "r,x,y,z,mass,charge|1,0,0,0,2,1|1,1,2,3,2,1", /Column 5, "mass"/],
  [FILE_23, "r,x,y,z,n,k|1,0,0,0,2,1|1,1,2,3,,", /pos:3: This sphere has no n/],
])("below %s, %j is refused", (keyword, pos, message) => {
  expect(() => lowered(keyword, pos)).toThrow(message);
});

test("a column that a sphere has no use for is warned of", () => {
  expect(second(FILE_4, "x y z r material|0 0 0 1 2|1 2 3 0.5 1")).toEqual([0.5, 1, 2, 3, "unused-value"]);
});

const THREE = ["0,0,0,1", "3,0,0,1", "0,3,0,1"];
const three = (keyword: string, header: string, row: (sphere: string, at: number) => string) =>
  lowerMstm(`number_spheres|3|${keyword}|pos`, { pos: [header, ...THREE.map(row)].join("\n") });

test.each(["N", "Nr", "index", "Sphere N"])("a column %j that counts the rows is no index", (name) => {
  for (const keyword of [FILE_4, FILE_23]) {
    const { particles, scatterers } = three(keyword, "x,y,z,r", (sphere) => sphere).run;
    for (const { run, codes } of [
      three(keyword, `${name},x,y,z,r`, (sphere, at) => `${at + 1},${sphere}`),
      three(keyword, `x,y,z,r,${name}`, (sphere, at) => `${sphere},${at}`),
    ])
      expect([run.particles, run.scatterers, codes]).toEqual([particles, scatterers, []]);
  }
});

test.each([
  ["n", ["1", "2", "3"]],
  ["N", ["4", "9", "17"]],
  ["index", ["1.0", "2.0", "3.0"]],
  ["material index", ["1", "1", "2"]],
  ["m", ["4.19", "4.19", "2.5"]],
  ["m (kg)", ["4.19", "4.19", "2.5"]],
])("a column %j of %j is in doubt", (name, values) => {
  for (const keyword of [FILE_4, FILE_23]) {
    const read = () => three(keyword, `x,y,z,r,${name}`, (sphere, at) => `${sphere},${values[at]}`);
    expect(read).toThrow(`Column 5, "${name}", could be the refractive index`);
  }
});

test.each([
  ["refractive index", ["1", "2", "3"]],
  ["n", ["1.5", "2", "3"]],
  ["m,k", ["1,0", "2,0", "3,0"]],
  ["N,n,k", ["1,1,0", "2,2,0", "3,3,0"]],
])("%j above %j is the index", (names, values) => {
  const { run } = three(FILE_4, `x,y,z,r,${names}`, (sphere, at) => `${sphere},${values[at]}`);
  const { material } = run.particles[run.scatterers[2].particle].regions[0];
  expect(permittivityAt(material, run.wavelengths[0]).re).toBeCloseTo(9, 12);
});
