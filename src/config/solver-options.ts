/** Choices of route, which change the time and memory of a run but not its results. */
export interface SolverOptions {
  readonly solver?: "auto" | "dense" | "iterative";
  readonly operator?: "auto" | "pairwise" | "fast";
  /** Whether to use the symmetries of a cluster; true by default. */
  readonly symmetry?: boolean;
  /** Where costly particle T-matrices are kept between runs. Without it none are. */
  readonly cacheFolder?: string;
}
