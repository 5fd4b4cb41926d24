import { ORIGIN } from "../../math/geometry.js";
import {
  between,
  COUNT,
  EPSILON_OR_ORDER,
  fileName,
  flag,
  integer,
  NOT_NEGATIVE,
  POSITIVE,
  real,
  reals,
  vector,
} from "./keyword.js";

const WINDOW = [-10, -10, 10, 10];
const ANGLES = between(-3600, 3600);

export const KEYWORDS_2 = {
  number_spheres: integer(0, COUNT),
  sphere_position_file: fileName("at_bottom"),
  output_file: fileName("test.dat"),
  run_print_file: fileName(""),
  length_scale_factor: real(1, POSITIVE),
  real_ref_index_scale_factor: real(1),
  imag_ref_index_scale_factor: real(1),
  real_chiral_factor: real(0),
  imag_chiral_factor: real(0),
  mie_epsilon: real(1e-4, EPSILON_OR_ORDER),
  translation_epsilon: real(1e-6, NOT_NEGATIVE),
  solution_epsilon: real(1e-10, NOT_NEGATIVE),
  max_number_iterations: integer(2000, COUNT),
  near_field_distance: real(-1),
  iterations_per_correction: integer(20),
  store_translation_matrix: integer(0),
  max_memory_per_processor: real(0),
  track_iterations: integer(0),
  fixed_or_random_orientation: flag(0),
  min_scattering_angle_deg: real(0, ANGLES),
  max_scattering_angle_deg: real(180, ANGLES),
  number_scattering_angles: integer(181, between(0, 1e6)),
  scattering_plane_angle_deg: real(0),
  normalize_scattering_matrix: flag(0),
  incident_azimuth_angle_deg: real(0),
  incident_polar_angle_deg: real(0),
  gaussian_beam_constant: real(0, NOT_NEGATIVE),
  gaussian_beam_focal_point: vector(ORIGIN),
  calculate_scattering_coefficients: flag(1),
  scattering_coefficient_file: fileName("amn-temp.dat"),
  calculate_near_field: flag(0),
  near_field_plane_coord: integer(1, between(1, 3)),
  near_field_plane_position: real(0),
  near_field_plane_vertices: reals(WINDOW, [4]),
  spacial_step_size: real(0.1, POSITIVE),
  polarization_angle_deg: real(0),
  near_field_output_file: fileName("nf-temp.dat"),
  near_field_output_data: integer(1, between(0, 2)),
  plane_wave_epsilon: real(0.01),
  calculate_t_matrix: integer(1, between(0, 2)),
  t_matrix_file: fileName("tmatrix-temp.dat"),
  t_matrix_convergence_epsilon: real(1e-6, NOT_NEGATIVE),
};

/** Their defaults are also what version 2.2 always does. */
const ADDED_IN_3 = {
  sm_number_processors: integer(0),
  near_field_translation_distance: real(0),
  append_output_file: flag(0),
  write_sphere_data: flag(1),
  medium_real_ref_index: real(1, POSITIVE),
  medium_imag_ref_index: real(0),
  medium_real_chiral_factor: real(0),
  medium_imag_chiral_factor: real(0),
  target_euler_angles_deg: vector(ORIGIN),
  delta_scattering_angle_deg: real(1, POSITIVE),
  min_scattering_plane_angle_deg: real(0),
  max_scattering_plane_angle_deg: real(0),
  scattering_angle_file: fileName(""),
  incident_or_target_frame: flag(0),
  azimuth_average_scattering_matrix: flag(0),
  nested_multiple_run: flag(1),
  excited_sphere: integer(0),
  infinite_medium: integer(0),
};

export const KEYWORDS_3 = {
  ...KEYWORDS_2,
  ...ADDED_IN_3,
  sphere_position_file: fileName(""),
  output_file: fileName("mstm_default_out.dat"),
  near_field_distance: real(1e8),
  scattering_coefficient_file: fileName(""),
  near_field_plane_vertices: reals(WINDOW, [4, 2]),
  near_field_output_file: fileName("nf_default.dat"),
  near_field_output_data: integer(2, between(0, 2)),
  t_matrix_file: fileName("tm_default.dat"),
};

export type Keywords23 = typeof KEYWORDS_3;

/** What a deck of version 2.2 starts from: its own defaults, and those of the keywords it lacks. */
export const DEFAULTS_2: Keywords23 = { ...KEYWORDS_2, ...ADDED_IN_3 };
