import fc from "fast-check";
import { expect, test } from "vitest";
import { Refusal } from "../../../src/config/diagnostic.js";
import { SYNTAX, wordsOf } from "../../../src/deck/mstm/syntax.js";
import { modeCount } from "../../../src/waves/modes.js";
import { lowerMstm, runMstm } from "../../support/mstm-deck.js";

const SMALL = "mie_epsilon|-2|t_matrix_convergence_epsilon|1d-2|";
const SPHERES_3 =
  "sphere_sizes_and_positions|0.8 0 0 -0.7 1.5 0.02|0.3 0.1 0 -0.6 2 0.5|0.5 0.9 0.2 0.5 1.3 0 0.01 0|";
const RANDOM_3 = `${SMALL}fixed_or_random_orientation|1|t_matrix_file|tm|number_scattering_angles|3|${SPHERES_3}`;
const FIXED_3 = `${SMALL}scattering_coefficient_file|amn|number_scattering_angles|3|${SPHERES_3}`;

/** Each sample is a deck and its side files; the last file is the one that is mutated. */
const SAMPLES = {
  "a deck of 2.2": {
    deck: `${SMALL}number_spheres|2|number_scattering_angles|3|gaussian_beam_constant|0.1|gaussian_beam_focal_point|0.1,0,0.2|calculate_near_field|1|near_field_plane_vertices|-1,-1,1,1|spacial_step_size|1|sphere_sizes_and_positions|0.8 0 0 -0.7 1.5 0.02|0.6 0.9 0 0.5 2 0.5|end_of_options`,
  },
  "a deck of 3.0": {
    deck: `begin_comment|text|end_comment|medium_real_ref_index|1.33|${RANDOM_3}new_run|delta_scattering_angle_deg|90|multiple_run|target_euler_angles_deg|0 0 0 0 30 0 0 30 0|end_of_options`,
  },
  "a deck of 4.0": {
    deck: `${SMALL}number_spheres|2|sphere_data|0,0,-0.7,0.8,(1.5,0.02)|0.9,0,0.5,0.6,(2,0.5),(2.1,0.5)|end_of_sphere_data|scattering_map_increment|90|layer_ref_index|(1.2,0)|calculate_near_field|t|near_field_step_size|0.6|loop_variable|incident_beta_deg|0,30,30|new_run|random_orientation|t|end_of_options`,
  },
  "a position file": {
    deck: `${SMALL}scattering_map_increment|90|sphere_data_input_file|pos`,
    pos: "0 0 -0.7 0.8 (1.5,0.02)\n0.9 0 0.5 0.6\n3,0,0",
  },
  "a T-matrix file": { deck: `${RANDOM_3}calculate_t_matrix|0`, tm: runMstm(RANDOM_3).files.tm },
  "a coefficient file": {
    deck: `${FIXED_3}calculate_scattering_coefficients|0`,
    amn: runMstm(FIXED_3).files.amn,
  },
};

const ODD = [
  "",
  "0",
  "-1",
  "1",
  "2",
  "0.5",
  "1e-300",
  "1e300",
  "1e999",
  "1e25",
  "-1e-20",
  "NaN",
  "t",
  "x",
  "(",
  "(0,0)",
  "(0,2)",
  ",",
  "3*",
  "/",
  '"',
  ";",
  "constructor",
  "__proto__",
];
const KEYWORDS = Object.values(SYNTAX).flatMap(wordsOf);

const mutation = fc.record({
  kind: fc.constantFrom("value", "value", "value", "drop", "copy", "insert", "insert", "cut"),
  line: fc.nat(10_000),
  place: fc.nat(100),
  odd: fc.constantFrom(...ODD),
  keyword: fc.constantFrom(...KEYWORDS),
});

function mutate(lines, { kind, line, place, odd, keyword }) {
  const at = line % Math.max(1, lines.length);
  if (kind === "drop") return lines.toSpliced(at, 1);
  if (kind === "copy") return lines.toSpliced(place % (lines.length + 1), 0, lines[at] ?? "");
  if (kind === "insert") return lines.toSpliced(at, 0, keyword, odd);
  if (kind === "cut") return lines.slice(0, at);
  const pieces = (lines[at] ?? "").trim().split(/([ ,()]+)/);
  return lines.toSpliced(at, 1, pieces.with(2 * (place % Math.ceil(pieces.length / 2)), odd).join(""));
}

/** Mutants that are legal but slow are only lowered. */
function isQuick({ runs }) {
  const cost = ({ scatterers, collectiveOrder, requests }) =>
    scatterers.reduce((sum, { order }) => sum + modeCount(order), collectiveOrder ** 2) +
    (requests.nearField?.points.axes.reduce((product, { count }) => product * count, 1) ?? 0);
  return runs.reduce((sum, run) => sum + cost(run), 0) < 800;
}

test.each(Object.entries(SAMPLES))("every mutant of %s runs, or is refused with a place", (_, sample) => {
  const [name, text] = Object.entries(sample).at(-1);
  const outcomes = { ran: 0, refused: 0 };
  const property = fc.property(fc.array(mutation, { minLength: 1, maxLength: 2 }), (mutations) => {
    const { deck, ...sideFiles } = {
      ...sample,
      [name]: mutations.reduce(mutate, text.split(/[|\n]/)).join("\n"),
    };
    try {
      if (!isQuick(lowerMstm(deck, sideFiles))) return;
      // The writers throw on a result that is not finite.
      runMstm(deck, sideFiles);
      outcomes.ran++;
    } catch (thrown) {
      if (!(thrown instanceof Refusal)) throw thrown;
      for (const { location } of thrown.diagnostics) expect(location?.file, thrown.message).toBeTruthy();
      outcomes.refused++;
    }
  });
  fc.assert(property, { seed: 4, numRuns: 100 });
  expect(Math.min(outcomes.ran, outcomes.refused)).toBeGreaterThan(0);
});
