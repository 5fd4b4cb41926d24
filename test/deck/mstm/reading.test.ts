import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { SYNTAX, wordsOf } from "../../../src/deck/mstm/syntax.js";
import { lowerMstm, mstmRefusal } from "../../support/mstm-deck.js";

const PAIR_2 = "sphere_sizes_and_positions|1.2 0 0 -1.1 1.5 0.02|0.9 1.3 0.4 0.8 2 0.5|";
const PAIR_4 =
  "number_spheres|2|sphere_data|0,0,-1.1,1.2,(1.5,0.02)|1.3,0.4,0.8,0.9,(2,0.5)|end_of_sphere_data|";

const physics = ({ run }) => [
  run.particles,
  run.scatterers.map(({ position, order }) => [position, order]),
  run.incidences,
];

describe("the version", () => {
  test.each([
    [2, PAIR_2],
    [2, `output_file|sphere_data|${PAIR_2}end_of_options|new_run`],
    [3, `write_sphere_data|1|${PAIR_2}`],
    [3, `begin_comment|sphere_data is a keyword of 4.0|end_comment|${PAIR_2}`],
    [3, "sphere_sizes_and_positions|2 0 0 0 1.5 0|1 0 0 1 2 0"],
    [4, PAIR_4],
  ])("is %i for %s", (version, deck) => {
    expect(lowerMstm(deck).layout.version).toBe(version);
  });

  test("can be overridden, and brings its own defaults", () => {
    const { layout } = lowerMstm(PAIR_2, {}, 3);
    expect([layout.version, layout.runs[0].output.name]).toEqual([3, "mstm_default_out.dat"]);
  });

  test("2.2 takes no sphere inside another", () => {
    expect(mstmRefusal("sphere_sizes_and_positions|2 0 0 0|1 0 0 1", {}, 2)).toEqual([
      "deck:3 unsupported-keyword",
    ]);
  });
});

describe("spellings of one deck", () => {
  const clean = physics(lowerMstm(`incident_beta_deg|30|${PAIR_4}`));
  const spheres = "0,0,-1.1,1.2,(1.5,0.02)|1.3,0.4,0.8,0.9,(2,0.5)";

  test.each([
    `  INCIDENT_BETA_DEG  ! degrees||3.d1, 99 / rest||${PAIR_4}`,
    `% note|incident_beta_deg|10|incident_beta_deg|+.3E2|${PAIR_4}end_of_options|rubbish`,
    "incident_beta_deg|30|sphere_data|2*0. -1.1d0\t1.2 ( 1.5 , 2.d-2 )|1.3, .4, .8,.9,(2.,.5) ! second",
    `incident_beta_deg|30|sphere_data|${spheres}|end_of_options`,
  ])("%s", (deck) => {
    expect(physics(lowerMstm(deck))).toEqual(clean);
  });

  test("a position file may have a title, a header, semicolons and decimal commas", () => {
    const deck = "sphere_position_file|p.csv";
    const file = "Two spheres\r\na;x;y;z;n;k\r\n1,2;0;0;-1,1;1,5;0,02\r\n\r\n0,9;1,3;0,4;0,8;2;0,5\r\n";
    expect(physics(lowerMstm(deck, { "p.csv": file }))).toEqual(physics(lowerMstm(PAIR_2)));
  });

  test("a vector of 4.0 repeats its last value, and one of 2.2 reads on", () => {
    const beam = "gaussian_beam_constant|0.1|gaussian_beam_focal_point|";
    expect(lowerMstm(`${beam}1,2|${PAIR_4}`).run.beam.focus).toEqual([1, 2, 2]);
    expect(lowerMstm(`${beam}1,2|3|${PAIR_2}`).layout.runs[0].focalPoint).toEqual([1, 2, 3]);
  });

  test("a file name may be blank", () => {
    const { layout } = lowerMstm(`scattering_coefficient_file||mie_epsilon|-2|${PAIR_2}`);
    expect(layout.runs[0].orientation.coefficientFile).toBeUndefined();
    expect(layout.runs[0].solver.mieEpsilon).toBe(-2);
  });
});

describe("sphere lines", () => {
  test("a missing column counts as 1, and β splits the index", () => {
    const deck =
      "real_ref_index_scale_factor|2|imag_ref_index_scale_factor|0|real_chiral_factor|0.1|sphere_sizes_and_positions|1 0 0 0";
    const { left, right } = lowerMstm(deck).run.particles[0].regions[0].material;
    expect(left.re).toBeCloseTo(2 / 0.8, 14);
    expect(right.re).toBeCloseTo(2 / 1.2, 14);
  });

  test("equal spheres share a particle, and a container takes its inclusion's order", () => {
    const { run } = lowerMstm(
      "sphere_data|0 0 0 1 (1.1,0)|0 0 0.1 0.8 (8,0)|5 0 0 1 (1.1,0)|9 0 0 1 (1.1,0)|end_of_sphere_data|mie_epsilon|1d-2",
    );
    const [host, inner, first, second] = run.scatterers;
    expect([inner.container, second.particle]).toEqual([0, first.particle]);
    expect(host.order).toBe(Math.max(inner.order, first.order));
  });

  test.each([
    ["surplus-rows", `number_spheres|1|${PAIR_2}`],
    ["missing-rows", `number_spheres|3|${PAIR_2}`],
    ["unknown-keyword", `mie_epsilom|1d-3|${PAIR_2}`],
    ["late-keyword", `${PAIR_2}mie_epsilon|1d-3`],
    ["surplus-values", "sphere_data|0 0 0 1 1.5 0.1"],
    ["unused-value", "sphere_data|0 0 0 n/a"],
    ["overlap", "sphere_data|0 0 0|0 0 1.5"],
    ["gain", "sphere_data|0 0 0 1 (1.5,-0.1)"],
    ["tight-focus", `gaussian_beam_constant|0.5|${PAIR_4}`],
    ["idle-keyword", `random_orientation|t|calculate_near_field|t|${PAIR_4}`],
    ["no-far-field", `medium_real_chiral_factor|0.01|${PAIR_2}`],
  ])("warns of %s", (code, deck) => {
    expect(lowerMstm(deck).codes).toEqual([code]);
  });
});

describe("refusals", () => {
  test("all faults are reported at once, each at its line", () => {
    const deck =
      "mie_epsilom|1d-3|length_scale_factor|-1|print_sphere_data|yes|ref_index_scale_factor|1.5,0.1|max_iterations|sphere_data|0 0 0 0|1 x 1";
    expect(mstmRefusal(deck)).toEqual([
      "deck:1 unknown-keyword",
      "deck:4 out-of-range",
      "deck:6 bad-value",
      "deck:8 bad-value",
      "deck:9 missing-value",
      "deck:11 out-of-range",
      "deck:12 bad-number",
    ]);
  });

  test.each([
    ["deck:2 unsupported-keyword", `reflection_model|t|${PAIR_4}`],
    ["deck:2 unsupported-keyword", `excited_sphere|1|${PAIR_2}`],
    ["deck:2 ambiguous-comma", `length_scale_factor|1,5|${PAIR_2}`],
    ["deck:2 missing-rows", "number_spheres|3|sphere_data|0 0 0|end_of_sphere_data"],
    ["deck:2 bad-number", "sphere_data|0.5,0,0,#N/A"],
    ["deck:2 missing-file", "sphere_position_file|none.pos"],
    ["deck:2 missing-value", "sphere_sizes_and_positions|1 0 0 0 1.5 0 0.1"],
    ["deck:3 missing-value", "sphere_sizes_and_positions|1 0 0 0 1.5 0|1 3 0 0"],
    ["deck:2 out-of-range", `incident_sin_beta|1.2|${PAIR_4}`],
    ["deck:2 out-of-range", `shifted_sphere|3|${PAIR_4}`],
    ["deck:2 out-of-range", "sphere_data|0 0 0 1e9"],
    ["deck:2 too-large", `near_field_step_size|1e-9|calculate_near_field|t|${PAIR_4}`],
    ["deck:1 missing-value", `begin_comment|${PAIR_2}`],
    ["deck:3 bad-loop", `loop_variable|x_shift|0,1,0|${PAIR_4}`],
    ["deck:3 bad-loop", `loop_variable|x_shift|0,1,1e-9|${PAIR_4}`],
    ["deck:2 bad-loop", `loop_variable|output_file|1,2,1|${PAIR_4}`],
    ["deck:3 out-of-range", `loop_variable|length_scale_factor|1,-1,-1|${PAIR_4}`],
  ])("%s for %s", (reason, deck) => {
    expect(mstmRefusal(deck)).toContain(reason);
  });
});

describe("several runs", () => {
  const values = (deck, pick) => lowerMstm(deck).layout.runs.map(pick);

  test("loops of 4.0 nest, and leave their variable one step on", () => {
    const deck = `${PAIR_4}loop_variable|length_scale_factor|1,2,1|loop_variable|incident_beta_deg|0,0.3,0.1|new_run|output_file|b`;
    const runs = values(
      deck,
      ({ number, lengthScale, incidence }) => `${number}:${lengthScale},${incidence.beta.toFixed(1)}`,
    );
    expect(runs.join(" ")).toBe("1:1,0.0 2:1,0.1 3:1,0.2 4:1,0.3 5:2,0.0 6:2,0.1 7:2,0.2 8:2,0.3 1:3,0.4");
  });

  test("a complex loop steps both parts", () => {
    const deck = `${PAIR_4}loop_variable|ref_index_scale_factor|(1,0),(2,1),(0.5,0.5)`;
    expect(values(deck, ({ indexScale }) => indexScale.im)).toEqual([0, 0.5, 1]);
  });

  test("loops of 3.0 can advance together, and force a fixed orientation", () => {
    const deck = `fixed_or_random_orientation|1|nested_multiple_run|0|${PAIR_2}multiple_run|length_scale_factor|1 3 1|multiple_run|incident_polar_angle_deg|0 20 10`;
    expect(values(deck, ({ lengthScale, orientation }) => [lengthScale, orientation.beta])).toEqual([
      [1, 0],
      [2, 10],
      [3, 20],
    ]);
  });

  test("a loop of 3.0 that rounding cuts short says so", () => {
    const { runs, codes } = lowerMstm(`${PAIR_2}multiple_run|length_scale_factor|1 2 0.1`);
    expect([runs.length, codes]).toEqual([10, ["loop-end-missed"]]);
  });

  test("passes that change no sphere share one cluster", () => {
    const { runs } = lowerMstm(`${PAIR_4}loop_variable|incident_beta_deg|0,10,10`);
    expect(runs[1].scatterers).toBe(runs[0].scatterers);
  });
});

test("docs/mstm.md names every keyword", () => {
  const manual = readFileSync(new URL("../../../docs/mstm.md", import.meta.url), "utf8");
  expect(
    Object.values(SYNTAX)
      .flatMap(wordsOf)
      .filter((word) => !manual.includes(`\`${word}\``)),
  ).toEqual([]);
});
