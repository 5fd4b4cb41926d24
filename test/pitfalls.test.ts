import { describe, expect, test } from "vitest";
import { FIELD_WIDTH } from "../src/config/results.js";
import { refusalOfText, runText, termsDeck } from "./support/any-deck.js";
import { numbersOf } from "./support/mstm-deck.js";
import { totals } from "./support/runs.js";

// Where users of light-scattering programs get hurt. The values were computed with 60 digits, at k = 0.01/nm.

const GLASS = "2.25 0";
const BASE_SPHERE = "DF1 0 0 0 100";
const BASE_EXTINCTION = 6757.4902753;

const generousOrder = (radius) => Math.ceil(radius / 100 + 12 * Math.cbrt(radius / 100) + 15);
const head = (order, mode = "2 0") => `ModeAndScheme ${mode}|MultipoleCutoff ${order} ${order} -14`;
const expectClose = (got, want, tolerance = 1e-8) => expect(Math.abs(got / want - 1)).toBeLessThan(tolerance);

function expectSections({ result }, [extinction, scattering = extinction, absorption], tolerance = 1e-8) {
  const got = totals(result.crossSections[0]);
  expectClose(got[0], extinction, tolerance);
  expectClose(got[1], scattering, tolerance);
  if (absorption) expectClose(got[2], absorption, tolerance);
  else expect(Math.abs(got[2])).toBeLessThan(1e-10 * extinction);
}

const SPHERES = [
  ["2, huge", 1e6, "2.2499 0.03", [1.5, 0.01], [6.2966554458e12, 3.4409967498e12, 2.855658696e12]],
  ["3, large and opaque", 1e5, "0 200", [10, 10], [6.3594017835e10, 5.6720381604e10, 6.8736362314e9]],
  ["4, a large metal", 1e4, "-15.96 1.6", [0.2, 4], [7.0310180362e8, 6.7818285846e8, 2.4918945167e7]],
  ["5, tiny and lossless", 0.01, GLASS, [1.5, 0], [7.2470418819e-21]],
  [
    "6, tiny and absorbing",
    0.01,
    "2.24 0.3",
    [1.5, 0.1],
    [6.2596767787e-9, 7.5468517593e-21, 6.2596767787e-9],
  ],
  ["7, small but resonant", 4, "-2.1 0.145", [0.05, 1.45], [115.79791203, 0.10924955906, 115.68866247]],
  ["8, at a zero of ψ₀", 314.1592653589793, GLASS, [1.5, 0], [1079713.0042]],
  ["10, nearly matched", 100, "1.000002000001 0", [1.000001, 0], [2.5415303788e-8]],
  ["11, absorbing", 200, "1.988036 0.02256", [1.41, 0.008], [150497.73009, 142309.87484, 8187.8552468]],
  ["12, with gain", 200, "1.988036 -0.02256", [1.41, -0.008], [142495.93421, 151153.63933, -8657.7051169]],
];

describe("one sphere", () => {
  // A sphere alone takes a short cut past every scheme. Written as a coat and an off-centre core of the same glass, it
  // is a coupled problem; beside a speck that scatters nothing, it is one with two ports in the host.
  describe.each([
    ["alone", [BASE_SPHERE]],
    ["with a core of its own glass", [BASE_SPHERE, "DF1 11 -17 23 40"]],
    ["off the origin, beside a speck", ["DF1 20 -10 30 100", "DF1 -90 70 -60 0.001"]],
  ])("1, %s", (_, rows) => {
    test.each([0, 1, 2, 3])("in scheme %d", async (scheme) => {
      const run = await runText(termsDeck(head(16, `2 ${scheme}`), [GLASS], ...rows));
      expectSections(run, [BASE_EXTINCTION]);
      if (scheme > 0) expectClose(run.result.orientationAverage.mean.extinction[0], BASE_EXTINCTION);
      expect(run.codes).toEqual([]);
    });
  });

  describe.each(SPHERES)("%s", (name, radius, permittivity, [n, k], sections) => {
    const [extinction, scattering = extinction] = sections;
    const codes = k < 0 ? ["gain"] : [];

    test("in TERMS's dialect", async () => {
      const run = await runText(
        termsDeck(head(generousOrder(radius)), [permittivity], `DF1 0 0 0 ${radius}`),
      );
      expectSections(run, sections);
      expect(run.codes).toEqual(codes);
    });

    test.each(
      [
        [
          3,
          `scattering_coefficient_file||medium_real_ref_index|1|sphere_sizes_and_positions|${radius / 100} 0 0 0 ${n} ${k}`,
        ],
        [
          4,
          `calculate_up_down_scattering|f|sphere_data|0,0,0,${radius / 100},(${n},${k})|end_of_sphere_data`,
        ],
        // The averaged pattern that 3.0 always prints takes half a minute at order 10⁴.
      ].slice(radius < 1e6 ? 0 : 1),
    )("in that of MSTM %d", async (_, spheres) => {
      const run = await runText(
        `number_spheres|1|mie_epsilon|${-generousOrder(radius)}|${spheres}|end_of_options`,
      );
      const { first } = run.result.scattererPowers;
      expectClose(1e4 * first.extinction[0], extinction);
      expectClose(1e4 * first.scattering[0], scattering);
      expect(run.codes).toEqual(codes);
    });

    test("in Mishchenko's", async () => {
      const { result, codes: found } = await runText(
        `&ampld RAT=1, EPS=1, LAM=628.3185307179586, AXI=${radius}, MRR=${n}, MRI=${k}, THET0=0, THET=0, PHI0=0, PHI=0 /`,
      );
      // By the optical theorem. For the tiny lossless sphere that is 1e-12 of the amplitude.
      expectClose(
        400 * Math.PI * result.farField[0].amplitudeMatrices[1],
        extinction,
        name.startsWith("10") ? 1e-6 : 1e-8,
      );
      expect(found).toEqual(codes);
    });
  });

  test.each(["1", "1.7689"])("9, matched to a host of permittivity %s", async (host) => {
    const deck = (mode) => termsDeck(`${head(16, mode)}|Medium ${host}`, [`${host} 0`], BASE_SPHERE);
    const far = await runText(deck("2 3"));
    expect(Math.max(...totals(far.result.crossSections[0]).map(Math.abs))).toBeLessThan(1e-20);
    expect(far.codes).toEqual([]);
    const { fields } = (await runText(deck("1 0|SpacePoints 10 10 0 20 20 0 30 30 0"))).result.nearField;
    const phase = 0.3 * Math.sqrt(host);
    expect(Math.hypot(fields[0] - Math.cos(phase), fields[1] - Math.sin(phase))).toBeLessThan(1e-12);
  });

  test.each([
    "&tmd NPNAX=1, MRR=1, MRI=0 /",
    "number_spheres|1|medium_real_ref_index|1.33|sphere_sizes_and_positions|1 0 0 0 1.33 0",
    "number_spheres|2|sphere_data|0,0,0,1,(1,0)|0,3,0,1,(1,0)|end_of_sphere_data",
  ])("9, in %s", async (deck) => {
    const { result, codes } = await runText(deck);
    expect(Math.abs(result.randomOrientation?.extinction ?? result.scattererPowers.first.extinction[0])).toBe(
      0,
    );
    expect(codes).toEqual([]);
  });

  test("13, at an order that overflows hₙ", async () => {
    expectSections(await runText(termsDeck(head(200), [GLASS], BASE_SPHERE)), [BASE_EXTINCTION]);
  });
});

describe("coated spheres", () => {
  test.each([
    ["14, the order of the lists", 60, 40, ["-10 1.5", GLASS], [8139.9491411, 4869.0578149, 3270.8913262]],
    ["15, a small core in a large drop", 20000, 100, ["1.7689 0", "1.7956 0"], [2.6339981699e9]],
    [
      "16, an opaque coat",
      2000,
      1000,
      [GLASS, "-15.96 1.6"],
      [3.1946419189e7, 3.0795811872e7, 1.1506073166e6],
    ],
  ])("%s", async (_, outer, inner, materials, sections) => {
    const deck = termsDeck(head(generousOrder(outer)), materials, `DF1@DF2 0 0 0 ${outer} ${inner}`);
    expectSections(await runText(deck), sections);
  });

  test("17, a core larger than its coat", async () => {
    const faults = await refusalOfText(termsDeck(head(16), [GLASS, "3 0"], "DF1@DF2 0 0 0 60 70"));
    expect(faults).toMatchObject([{ location: { file: "deck", line: 8 } }]);
  });
});

describe("near fields", () => {
  async function fieldAt(point, order = 16, permittivity = GLASS, sphere = BASE_SPHERE) {
    const deck = termsDeck(
      `${head(order, "1 0")}|MapQuantity 0 E|SpacePoints points`,
      [permittivity],
      sphere,
    );
    const { result, codes } = await runText(deck, { points: `1\n${point}\n` });
    expect(codes).toEqual([]);
    return {
      e: [...result.nearField.fields.subarray(0, FIELD_WIDTH / 4)],
      isInside: result.nearField.scatterer[0] === 0,
    };
  }
  const distance = (got, want) => Math.hypot(...got.map((value, i) => value - (want[i] ?? 0)));

  test.each([
    ["18, at the centre", "0 0 0", [0.91569860335, 0.17406161934]],
    ["18, beside it", "0 0 1e-10", [0.91569860335, 0.17406161934]],
    ["19, on the axis inside", "0 0 50", [0.73717429578, 0.63433504425]],
    ["19, behind", "0 0 150", [-0.08488044263, 1.0871313353]],
    ["19, before", "0 0 -150", [-0.038568038709, -0.91075367707]],
    ["20, far out", "0 0 20000", [0.48827384515, -0.87467156484]],
  ])("%s", async (_, point, ex) => {
    expect(distance((await fieldAt(point)).e, ex)).toBeLessThan(1e-9);
  });

  test("21, on the surface the field is that of the region reported", async () => {
    const { e, isInside } = await fieldAt("100 0 0");
    const ex = isInside ? [0.78983289767, 0.13793407637] : [1.7771240198, 0.31035167184];
    expect(distance(e, [...ex, 0, 0, 0.01142787402, -0.21407043614])).toBeLessThan(1e-9);
  });

  test.each([
    ["0 0 0", 1.2067016904],
    ["-1750 -250 250", 1.0213037466],
  ])("22, at %s in a large sphere", async (point, intensity) => {
    const { e } = await fieldAt(point, 340, "1.21 0", "DF1 0 0 0 25000");
    expectClose(Math.hypot(...e) ** 2, intensity);
  });
});

describe("two spheres", () => {
  const pair = (top, radius, distance, permittivity) =>
    termsDeck(top, [permittivity], `DF1 0 0 0 ${radius}`, `DF1 0 0 ${distance} ${radius}`);
  const centred = (order) => `${head(order, "2 1")}|ScattererCentredCrossSections`;

  test.each([
    ["23, touching", 100, 200, GLASS, 8, 15739.161232],
    ["23, at order 16", 100, 200, GLASS, 16, 15739.244851],
    ["23, at order 24", 100, 200, GLASS, 24, 15739.24568],
    ["24, far apart", 100, 1e5, GLASS, 8, 13523.539432],
    ["25, at an order that overflows h(kd)", 0.01, 0.021, "2.24 0.3", 32, 1.1797041567e-8],
    ["26, absorbing", 100, 250, "2.24 0.3", 8, 35574.768882],
  ])("%s", async (_, radius, distance, permittivity, order, extinction) => {
    const { result, codes } = await runText(pair(centred(order), radius, distance, permittivity));
    expectClose(result.crossSections[0].extinction[0], extinction);
    expect(codes).toEqual([]);
  });

  test.each([
    ["far apart", pair(head(8, "2 1"), 100, 1e5, GLASS), /ScattererCentredCrossSections/],
    [
      "alone, away from the origin",
      termsDeck(head(10, "2 3"), [GLASS], "DF1 0 0 5000 100"),
      /n1 .* about 61/,
    ],
  ])("24, summed about the origin, %s", async (_, deck, remedy) => {
    const { warnings } = await runText(deck);
    expect(warnings).toHaveLength(1);
    expect(warnings[0].cause).toMatch(/common-origin order.* is too low for the cluster's extent/);
    expect(warnings[0].remedy).toMatch(remedy);
  });

  test("24, where the program picks the orders", async () => {
    const { result, codes } = await runText(
      "number_spheres|2|sphere_data|0,0,0,1,(1.5,0)|0,0,1000,1,(1.5,0)|end_of_sphere_data",
    );
    const [near, far] = result.scattererPowers.first.extinction;
    expectClose(1e4 * (near + far), 13523.539432, 1e-5);
    expect(codes).toEqual([]);
  });

  test("26, MSTM's efficiencies add up as cross-sections", async () => {
    const { written } = await runText(
      "output_file|out|mie_epsilon|-8|number_spheres|2|sphere_data|0,0,0,1,(1.5,0.1)|0,0,2.5,1,(1.5,0.1)|end_of_sphere_data",
    );
    const printed = numbersOf(written.out);
    for (const efficiency of [0.47774, 0.65464, 0.71335]) expect(printed).toContain(efficiency);
  });

  const overlapping = (distance) => [
    ["TERMS", pair(centred(8), 100, 100 * distance, GLASS), /deck:8.*deck:9/],
    [
      "MSTM 3",
      `number_spheres|2|sphere_sizes_and_positions|1 0 0 0 1.5 0|1 0 0 ${distance} 1.5 0`,
      /deck:4.*deck:5/,
    ],
    [
      "MSTM 4",
      `number_spheres|2|sphere_data|0,0,0,1,(1.5,0)|0,0,${distance},1,(1.5,0)|end_of_sphere_data`,
      /deck:4.*deck:5/,
    ],
  ];

  test.each(overlapping(1.5))("27, an overlap in %s", async (_, deck, lines) => {
    const [{ code, cause }] = (await runText(deck)).warnings;
    expect(code).toBe("overlap");
    expect(cause).toMatch(lines);
    expect(cause).toMatch(/50% of the smaller radius; 1 pair/);
  });

  test.each(overlapping(0))("27, one centre in %s", async (_, deck) => {
    expect(await refusalOfText(deck)).toMatchObject([{ code: "same-centre" }]);
  });

  test("27, a sphere inside another is no overlap", async () => {
    const deck = "number_spheres|2|sphere_data|0,0,0,2,(1.3,0)|0,0,0.5,1,(1.5,0)|end_of_sphere_data";
    expect((await runText(deck)).codes).toEqual([]);
  });
});

describe("tables", () => {
  const deck = (wavelengths) =>
    `${head(16)}|Wavelength ${wavelengths}|DielectricFunctions 1|t.dat|Scatterers 1|${BASE_SPHERE}`;
  const table = { "t.dat": "400 2 0\n600 3 0\n" };

  test("28, a wavelength outside is refused", async () => {
    const [{ cause, location }] = await refusalOfText(deck("500 628.3185307179586 1"), table);
    for (const part of ["t.dat", "400", "600", "628.3"]) expect(cause).toContain(part);
    expect(location.file).toBe("deck");
  });

  test.each(["400 600 7", "399.99999999999994 600.0000000000001 1"])(
    "28, the ends of %s are inside",
    async (grid) => {
      expect((await runText(deck(grid), table)).codes).toEqual([]);
    },
  );

  test("29, descending rows are sorted", async () => {
    expectSections(await runText(deck(550), { "t.dat": "700 3 0\n500 2 0\n" }), [10622.297449]);
  });
});

test("30, a T-matrix that is out of reach is refused", async () => {
  const deck = termsDeck(
    `${head(16)}|Shapes 1|cylinder DF1 radius=5000 length=200000`,
    [GLASS],
    "SH1 0 0 0 100",
  );
  const [{ cause, location }] = await refusalOfText(deck);
  expect(cause).toMatch(/accura|error/);
  expect(location).toMatchObject({ file: "deck", line: 4 });
});
