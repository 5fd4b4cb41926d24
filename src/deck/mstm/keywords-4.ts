import { ONE } from "../../math/complex.js";
import { ORIGIN } from "../../math/geometry.js";
import {
  between,
  COUNT,
  complexNumber,
  complexNumbers,
  EPSILON_OR_ORDER,
  fileName,
  flag,
  integer,
  logical,
  NOT_NEGATIVE,
  POSITIVE,
  real,
  reals,
  vector,
} from "./keyword.js";
import { RANDOM_KEYWORDS } from "./random-keywords.js";

/** They tune MSTM's own solver and printing, and change no result. */
const WITHOUT_EFFECT = {
  run_file: fileName(""),
  fft_translation_option: logical(false),
  min_fft_nsphere: integer(200),
  node_order: integer(0),
  neighbor_node_model: integer(0),
  cell_volume_fraction: real(0),
  solution_method: fileName(""),
  normalize_solution_error: logical(true),
  store_translation_matrix: logical(false),
  store_surface_matrix: logical(false),
  store_surface_vector: logical(true),
  near_field_expansion_order: integer(0),
  near_field_expansion_spacing: real(0),
  t_matrix_procs_per_solution: integer(0),
  t_matrix_centered_on_1: logical(false),
  print_timings: logical(false),
  copy_input_file: logical(false),
  maximum_integration_subdivisions: integer(0),
  integration_error_epsilon: real(0),
  integration_limit_epsilon: real(0),
  gf_switch_factor: real(0),
  s_scale_constant: real(0),
  real_axis_integration_limit: real(0),
  minimum_integration_spacing: real(0),
};

/** Each is refused when it is true. */
export const UNSUPPORTED_SWITCHES = {
  reflection_model: logical(false),
  phase_shift_form: logical(false),
  finite_lattice: logical(false),
};

/** They act only when one of `UNSUPPORTED_SWITCHES` is true. */
const UNSUPPORTED_DETAILS = {
  absorption_sample_radius: real(0),
  absorption_sample_radius_fraction: real(0),
  auto_absorption_sample_radius: logical(false),
};

const BOUNDARIES_AND_LATTICES = {
  number_plane_boundaries: integer(0, between(0, 1000)),
  layer_thickness: reals([]),
  layer_ref_index: complexNumbers([ONE]),
  move_to_front: logical(false),
  move_to_back: logical(false),
  periodic_lattice: logical(false),
  cell_width: reals([0, 0], [2]),
  cell_width_x: real(0),
};

export const KEYWORDS_4 = {
  number_spheres: integer(0, COUNT),
  sphere_data_input_file: fileName(""),
  length_scale_factor: real(1, POSITIVE),
  ref_index_scale_factor: complexNumber(1),
  x_shift: real(0),
  y_shift: real(0),
  z_shift: real(0),
  shifted_sphere: integer(0, NOT_NEGATIVE),
  output_file: fileName("mstmtest.dat"),
  append_output_file: logical(false),
  print_sphere_data: logical(true),
  mie_epsilon: real(1e-6, EPSILON_OR_ORDER),
  translation_epsilon: real(1e-5, NOT_NEGATIVE),
  t_matrix_convergence_epsilon: real(1e-6, NOT_NEGATIVE),
  max_t_matrix_order: integer(100, COUNT),
  solution_epsilon: real(1e-6, NOT_NEGATIVE),
  max_iterations: integer(10000, COUNT),
  random_orientation: logical(false),
  incident_alpha_deg: real(0),
  incident_beta_deg: real(0),
  incident_sin_beta: real(0),
  incident_direction: integer(1, between(1, 2)),
  gaussian_beam_constant: real(0, NOT_NEGATIVE),
  gaussian_beam_focal_point: vector(ORIGIN),
  excitation_radius: real(0),
  calculate_scattering_matrix: logical(true),
  normalize_s11: logical(true),
  scattering_map_model: flag(0),
  scattering_map_increment: real(1, between(0.001, 180)),
  scattering_map_dimension: integer(15, between(1, 500)),
  incident_frame: logical(false),
  azimuthal_average: logical(false),
  single_origin_expansion: logical(true),
  calculate_up_down_scattering: logical(true),
  calculate_near_field: logical(false),
  near_field_output_file: fileName("nftest.dat"),
  near_field_minimum_border: vector([-0.5, 0, -0.5]),
  near_field_maximum_border: vector([0.5, 0, 0.5]),
  near_field_step_size: real(0.2, POSITIVE),
  near_field_calculation_model: integer(1, between(0, 2)),
  ...BOUNDARIES_AND_LATTICES,
  ...RANDOM_KEYWORDS,
  ...WITHOUT_EFFECT,
  ...UNSUPPORTED_SWITCHES,
  ...UNSUPPORTED_DETAILS,
};

export type Keywords4 = typeof KEYWORDS_4;
