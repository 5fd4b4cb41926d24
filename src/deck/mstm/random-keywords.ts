import { MOST_SAMPLES } from "../../config/samples.js";
import { ORIGIN } from "../../math/geometry.js";
import { LARGEST_SIGMA } from "../generators/packing.js";
import { LARGEST_SEED } from "../generators/random-numbers.js";
import { between, fileName, integer, type Keyword, logical, real, vector } from "./keyword.js";

/** 1 for t and 0 for f. */
const PERIODIC: Keyword<readonly number[]> = { kind: "logicals", fallback: [1, 1, 1], counts: [3] };

/** Random targets, and the averages over them and over incidences. */
export const RANDOM_KEYWORDS = {
  random_seed: integer(1, between(0, LARGEST_SEED)),
  random_configuration: logical(false),
  target_shape: integer(0, between(0, 2)),
  target_dimensions: vector(ORIGIN),
  target_width: real(0),
  target_thickness: real(0),
  psd_sigma: real(0, between(0, LARGEST_SIGMA)),
  sphere_volume_fraction: real(0, between(0, 1)),
  periodic_bc: PERIODIC,
  sphere_1_fixed: logical(false),
  frozen_configuration: logical(false),
  print_random_configuration: logical(false),
  random_configuration_output_file: fileName("random_configuration.pos"),
  configuration_average: logical(false),
  number_configurations: integer(0, between(0, MOST_SAMPLES)),
  incidence_average: logical(false),
  number_incident_directions: integer(100, between(0, MOST_SAMPLES)),
  // These end MSTM's simulation of diffusing spheres. The generator here has a fixed number of moves.
  max_diffusion_simulation_time: real(0),
  max_diffusion_cpu_time: real(0),
  max_collisions_per_sphere: real(0),
};
