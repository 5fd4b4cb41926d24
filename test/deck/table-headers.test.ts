import { expect, test } from "vitest";
import { permittivityAt } from "../../src/materials/permittivity.js";
import { lower, refusalOf } from "../support/deck-folder.js";

const FUNCTION = "DielectricFunctions 1\nt\nScatterers 1\nDF1 0 0 0 30";
const material = (row: string): string => `Materials 1\n${row}\nScatterers 1\nMT1 0 0 0 30`;

/** Re ε and Im ε at 500 nm, and the codes of any warnings. In a table, "|" ends a line. */
async function read(table: string, deck = FUNCTION, wavelength = 500): Promise<(number | string)[]> {
  const { run, codes } = await lower(`Wavelength ${wavelength}\n${deck}`, { t: table.replaceAll("|", "\n") });
  const { re, im } = permittivityAt(run.particles[0].regions[0].material, wavelength);
  return [...[re, im].map((value) => Number(value.toFixed(6))), ...codes];
}

const causeOf = async (table: string, deck = FUNCTION): Promise<string> =>
  (await refusalOf(`Wavelength 500\n${deck}`, { t: table.replaceAll("|", "\n") }))[0].cause;

/** (2 + i/2)² */
const EPSILON = [3.75, 2];

const over = (header: string, row: string, gap = ","): string =>
  [
    header,
    ...[400, 500, 600].map((at, id) => row.replace("L", `${at}`).replace("I", `${id}`).replaceAll(",", gap)),
  ].join("|");

test.each([
  over("wl,n,k,eps_r,eps_i", "L,2,0.5,3.75,2"),
  over("Wavelength (nm),Refractive index,Extinction coefficient", "L,2,0.5"),
  over("Wavelength (nm) Refractive index Extinction coefficient", "L,2,0.5", " "),
  over("wl n k|nm - -", "L,2,0.5", " "),
  over("Wavelength (nm),n,k|-,-,-", "L,2,0.5"),
  over("wl,n,k|nm,1,1", "L,2,0.5"),
  over("\ufeffWavelength(nm)\tn\tk", "L,2,0.5", "\t"),
  over("Opt. Const. of B-Spline vs. nm|Wavelength (nm)\tn, B-Spline\tk, B-Spline", "L,2,0.5", "\t"),
  over("Gold film|nm|nk", "L,2,0.5", "\t"),
  over(",wavelength_nm,n_Au,k_Au", "I,L,2,0.5"),
  over("\twl\tn\tk", "I,L,2,0.5", "\t"),
  over('"wl" "n" "k"', '"I",L,2,0.5', " "),
  over("index,lambda,kappa,index", "I,L,0.5,2"),
  over("# λ/nm  Re(n)  Im(n)|# measured at 300 K", "L,2,0.5", " "),
  over("# Gold lambda nr ni", "L,2,0.5", " "),
  over("# column 1: wavelength in nm|# column 2: k|# column 3: n", "L,0.5,2", " "),
  over("Wellenlänge;Brechzahl;Extinktionskoeffizient", "L,2,0.5", ";").replaceAll(".", ","),
  over("Energy (eV),Wavelength (nm),n,k", "9,L,2,0.5"),
  over("wl,Refractive index (n),Extinction coefficient (k),Source of the data", "L,2,0.5,"),
  "wl,n|400,2|600,2||wl,k|450,0.5|550,0.5",
  '"Wavelength, µm","n","k"|0.4,2,0.5|0.5,2,0.5',
  "wl n k|um - -|0.4 1 0|0.6 3 1",
  "Gold|eV|e1e2|3.1 0 0|2.479683968 3.75 2|2 9 9",
  "E (eV)\tε₁\tε₂|0\t1\t1|2.479683968\t3.75\t2|3.1\t0\t0",
  "Wavelength (A),n,k|4000,1,0|6000,3,1",
  "wavenumber (cm-1),n,k|20000,2,0.5|10000,1,0",
  "freq_THz,eps',eps''|599.584916,3.75,2|700,1,0|500,1,0",
  "# wavelength in microns|0.5 3.75 2|0.6 1 0",
  over("lambda,Im(eps),Re(eps)", "L,2,3.75"),
  over("wl eps\" eps'", "L,2,3.75", " "),
  over(",Column1,Column2,Column3", "I,L,3.75,2"),
])("the table %j is read as its header says", async (table) => {
  expect(await read(table)).toEqual(EPSILON);
});

test.each([
  "wavelength_nm,eps_real,eps_imag",
  "λ,re,im",
  "wl,e1,e2",
  "Wavelength [nm], Real part, Imaginary part",
  "V1,V2,V3",
  "x,y1,y2",
  "wl,Au_re,Au_im",
  "lambda (nm),epsilon_r',epsilon_r''",
  "$\\lambda$ (nm),$\\epsilon_1$,$\\epsilon_2$",
  "wl,eps_xx_re,eps_xx_im",
  "# wavelength permittivity",
  "# wavelength dependent permittivity",
  "# wavelength, real and imaginary part of epsilon",
  "# lambda(nm) Re eps Im eps",
  "# permittivity of gold, wavelength in nm",
  "# permittivity from the n, k of Johnson and Christy",
  "# from refractiveindex.info",
  "Gold Johnson Christy",
  "Gold, evaporated, 300K",
  "Gold data,,",
  "# -----------",
  "#",
])("the heading %j leaves a table of ε as it is", async (heading) => {
  expect(await read(over(heading, "L,3.75,2"))).toEqual(EPSILON);
});

test("further columns do no harm, and a second material in them is warned of", async () => {
  expect(await read(over("wl,eps1,eps2,eps1_err,eps2_err,n,k", "L,3.75,2,9,9,2,0.5"))).toEqual(EPSILON);
  expect(await read(over("wl eps1 eps2", "L,3.75,2,9", " "))).toEqual(EPSILON);
  expect(await read(over("wl,Au_re,Au_im,Ag_re,Ag_im", "L,3.75,2,9,9"))).toContain("unused-value");
});

test("a table with only n, or only ε, has no loss", async () => {
  expect(await read(over("wl,n", "L,1.5"))).toEqual([2.25, 0]);
  expect(await read(over("wl eps", "L,2.25", " "))).toEqual([2.25, 0]);
});

test.each([
  [over("wl,foo,bar", "L,2,0.5"), /Column 2, "foo"/],
  [over("Golflengte,Brekingsindex,Demping", "L,2,0.5"), /Column 1, "Golflengte"/],
  [over("wl,n,alpha (1/cm)", "L,2,0.5"), /Column 3, "alpha/],
  [over("wl,n,k (1/cm)", "L,2,0.5"), /Column 3.*pure number/],
  [over("wl,n,k (x 1e-3)", "L,2,0.5"), /Column 3/],
  [over("wl,n,log k", "L,2,0.5"), /Column 3/],
  [over("wl,-eps1,eps2", "L,2,0.5"), /Column 2/],
  [over("wl,eps,tan delta", "L,2,0.5"), /Column 3/],
  [over("wl,Re(chi),Im(chi)", "L,2,0.5"), /Column 2, "Re\(chi\)"/],
  [over("wl,Re(sqrt(eps)),Im(sqrt(eps))", "L,2,0.5"), /Column 2/],
  [over("# wavelength, n and k", "L,2,0.5"), /names n and k/],
  [over("# wavelength, imaginary and real part of epsilon", "L,2,0.5"), /imaginary part before/],
  [over(",Refractive index,|wl,real,imag", "L,2,0.5"), /column 2 could be n or Re ε/],
  [over("wl,n,eps2", "L,2,0.5"), /is k/],
  [over("wl,n_o,k_o,n_e,k_e", "L,2,0.5,3,1"), /Column 4, "n_e"/],
  [over("wl (furlongs),n,k", "L,2,0.5"), /furlongs/],
  [over("energy,eps1,eps2", "L,2,0.5"), /no unit/],
  [over("omega (THz),eps1,eps2", "L,2,0.5"), /THz/],
  [over("wl n k", "L,2,0.5,7", " "), /names 3 columns, but the row on line 2 has 4/],
  [over("wl eps1 eps2", "I,L,2,0.5", " "), /could be row numbers/],
  [over("wl (nm),n,k|um,,", "L,2,0.5"), /also said to be in um/],
  [over("# the n, k of gold", "L,2,0.5"), /names n and k/],
  ["wl,n,k|0.2,2,0.5|1000,2,0.5", /begin at 0.2, and have no unit/],
  ["wl\tn\tk\teps1\teps2|400\t2\t0.5\t3.75\t2|600\t2\t0.5\t\t2", /no Re ε/],
  ["wl,n,k|400,NA,NA|500,2,0.5", /"NA"/],
])("the table %j is refused", async (table, cause) => {
  expect(await causeOf(table)).toMatch(cause);
});

test("a title that speaks of an index over unnamed columns is warned of", async () => {
  expect(await read(over("Refractive index of gold", "L,3.75,2"))).toEqual([...EPSILON, "wrong-columns"]);
});

test("a first row that could be the numbers of the columns is warned of", async () => {
  expect(await read(over("0,1,2", "L,3.75,2"))).toEqual([...EPSILON, "wrong-columns"]);
});

test("a deck that is all in the µm of its table still runs", async () => {
  expect(await read("wl (um),eps1,eps2|0.5,3.75,2|0.6,1,0", FUNCTION, 0.5)).toEqual([
    ...EPSILON,
    "suspect-unit",
  ]);
});

test.each([
  ["index n=2 k=0.5", ""],
  ["table file=t columns=wl,n,k unit=µm", "0.4 1 0|0.6 3 1"],
  ["table file=t unit=um", "wl,n|0.4,1|0.6,3||wl,k|0.3,0.5|0.7,0.5"],
  ["table file=t unit=eV", "2.479683968 3.75 2|2 1 1|3 1 1"],
  ["table file=t columns=wl,-,-,n,k", "wl (um),n_o,k_o,n_e,k_e|0.5,9,9,2,0.5"],
  ["table file=t columns=wl,n,k", over("wl,foo,bar", "L,2,0.5")],
  ["table file=t columns=wl,n,k", over("wl,re,im", "L,2,0.5")],
  ["table file=t columns=wl,n,k", over("wl (nm) n k", "L,2,0.5,7", " ")],
])("the material %j says what its numbers are", async (row, table) => {
  expect(await read(table, material(row))).toEqual(EPSILON);
});

test("a deck may not gainsay a header", async () => {
  const table = over("wl (nm),eps1,eps2", "L,3.75,2");
  expect(await causeOf(table, material("table file=t columns=wl,n,k"))).toMatch(
    /"eps1", of t is said here to be n/,
  );
  expect(await causeOf(table, material("table file=t unit=um"))).toMatch(/is in nm/);
  expect(await causeOf(table, material("table file=t columns=wl,m1,q"))).toMatch(/"m1", is not understood/);
});

test("words after a row of DielectricFunctions change nothing, as in TERMS, but are warned of", async () => {
  expect(await read("", FUNCTION.replace("\nt\n", '\n"3.75 2" nk\n'))).toEqual([...EPSILON, "unused-value"]);
});

const sideFile = async (head: string, table: string) =>
  (await lower(`${head}\nScatterers 1\nAu 0 0 0 1`, { t: table.replaceAll("|", "\n") })).run;

test("lists of wavelengths, points and angles go by their headers and units", async () => {
  expect((await sideFile("Wavelength file t", "2|id wl/um|1 0.55|2 0.7")).wavelengths).toEqual([550, 700]);
  expect((await sideFile("Wavelength file t", "Energy (eV)|1|2")).wavelengths[0]).toBeCloseTo(619.921, 3);
  const { incidences } = await sideFile(
    "Incidence file t",
    "1|weight,theta (deg),phi (deg),psi|2,90,180,0.5",
  );
  expect(incidences).toEqual([{ angles: [Math.PI, Math.PI / 2, 0.5], weight: 2 }]);
  const map = "ModeAndScheme 1 0\nSpacePoints t";
  for (const table of [
    "1|,x,y,z|0,10,20,30",
    "1|id z y x|- um um um|7 0.03 0.02 0.01",
    "1|x1 x2 x3|10 20 30",
  ])
    expect(JSON.stringify((await sideFile(map, table)).requests)).toContain('{"0":10,"1":20,"2":30}');
  await expect(sideFile(map, "1|r,theta,phi|10,1,2")).rejects.toThrow(/Column 1, "r"/);
});

test("row numbers are not taken for the n of a table", async () => {
  expect(await read(over("N,wl,eps", "I,L,2.25"))).toEqual([2.25, 0]);
  expect(await causeOf(over("n,wl,eps", "I,L,2.25"))).toMatch(/Column 1, "n", could be .* row numbers/);
});

test("a wide table in µm, which holds the run's wavelength in either unit, is warned of", async () => {
  const table = "wl (um),eps1,eps2|0.01,1,0|0.5,2,0|12,3,0|600,4,0";
  expect(await read(table, FUNCTION, 12)).toEqual([3, 0, "suspect-unit"]);
  expect(await read(table)).toEqual([2, 0, "suspect-unit"]);
  expect(await read(table, material("table file=t unit=um"))).toEqual([2, 0]);
});
