import { expect, test } from "vitest";
import { prepareTermsDeck } from "../../../src/deck/terms/prepare.js";
import { lower, refusalOf, withFiles } from "../../support/deck-folder.js";

const glass = (radius: number | string, material = '"2.25 0"'): string =>
  `DielectricFunctions 1\n${material}\nScatterers 1\nDF1 0 0 0 ${radius}`;
const gold = (radius: number): string => `Scatterers 1\nAu 0 0 0 ${radius}`;
const MICRONS = "1\nwavelength (um)\n0.5";
const TABLES = { nm: "400 2 0\n600 3 0", um: "0.4 2 0\n0.6 3 0", headed: "wl (um),e1,e2\n0.4,2,0\n0.6,3,0" };
const WARNED = "suspect-unit";

test.each([
  [glass(0.2), MICRONS, [0.5, WARNED]],
  [glass(2e-7), "1\nwavelength (m)\n5e-7", [5e-7, WARNED]],
  [glass(5), "1\nwavelength (mm)\n30", [30, WARNED]],
  [`MultipoleCutoff 80\n${glass(5)}`, MICRONS, [0.5, WARNED]],
  [glass(30, "um"), MICRONS, [0.5, WARNED]],
  [glass(0.2, "headed"), MICRONS, [0.5, WARNED, WARNED]],
  [`MultipoleCutoff auto\n${glass(30)}`, MICRONS, [500, WARNED]],
  [gold(0.2), MICRONS, [500, WARNED]],
  [glass(200), MICRONS, [500]],
  [glass(200, "headed"), MICRONS, [500]],
  [glass(2, "nm"), MICRONS, [500]],
  [gold(2), MICRONS, [500]],
  [gold(20), "1\nwavelength (Å)\n5000", [500]],
  [glass(0.2), "1\nwavelength\n0.5", [0.5]],
  [`Wavelength 600\n${glass(0.2)}`, MICRONS, [600]],
])("the deck %j reads the wavelengths %j as %j", async (deck, w, expected) => {
  const { run, codes } = await lower(`Wavelength file w\n${deck}`, { w, ...TABLES });
  expect([...run.wavelengths, ...codes]).toEqual(expected);
});

test.each([
  [`Wavelength 0.5\n${glass(0.2)}`, "x (um),y (um),z (um)\n0.25,0,0.5", [0.25, 0, 0.5, WARNED]],
  [`Wavelength file w\n${glass(0.2)}`, "x (um),y (um),z (um)\n0.25,0,0.5", [0.25, 0, 0.5, WARNED]],
  [`Wavelength 100\n${glass(20)}`, "x (um),y (um),z (um)\n25,0,50", [25, 0, 50, WARNED]],
  [`Wavelength 500\n${glass(200)}`, "x (um),y (um),z (um)\n0.25,0,0.5", [250, 0, 500]],
  [`Wavelength file w\n${glass(200)}`, "x,y,z (um)\n0.25,0,0.5", [250, 0, 500]],
  [`Wavelength 500\n${gold(20)}`, "x (um),y (nm),z (um)\n25,1,50", [25000, 1, 50000]],
])("the deck %j reads the points %j as %j", async (deck, points, expected) => {
  const { run, codes } = await lower(`ModeAndScheme 1 0\nSpacePoints p\n${deck}`, {
    w: MICRONS,
    p: `1\n${points}`,
  });
  expect([...run.requests.nearField.points.coordinates, ...codes]).toEqual(expected);
});

test("a deck that could be in Å or in nm is refused", async () => {
  const [{ code, location }] = await refusalOf(`Wavelength file w\n${glass(300)}`, { w: "1\nwl (Å)\n5000" });
  expect([code, location]).toEqual([WARNED, { file: "w", line: 2 }]);
});

test("a sweep does not change its unit on the way", async () => {
  const deck = `Sweep r 0.2 200 1\nWavelength file w\n${glass("{r}")}`;
  const prepared = withFiles({ deck, w: MICRONS }, (files) => prepareTermsDeck("deck", files));
  await expect(prepared).rejects.toThrow(/Some points of the sweep/);
});
