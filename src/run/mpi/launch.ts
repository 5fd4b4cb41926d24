/** How a launcher such as mpirun or srun has started this process. */
export interface Launch {
  readonly ranks: number;
  /** The interface that the launcher most likely serves. */
  readonly family: "open-mpi" | "mpich";
  /** False under an srun that offers the ranks no way to find each other. */
  readonly connected: boolean;
}

type Environment = Readonly<Record<string, string | undefined>>;

/**
 * Where launchers give the number of ranks: Open MPI's; MPICH's, Intel's, Cray's and `srun --mpi=pmi2`; MVAPICH's;
 * any srun. An mpirun inside a Slurm job starts its daemons by srun, so Slurm's count comes last. A batch script
 * has SLURM_NTASKS, but is no step, and has none of these.
 */
const SIZE_VARIABLES = ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE", "SLURM_STEP_NUM_TASKS"];

/** Nothing, unless this process is one of several ranks. */
export function launchOf(environment: Environment): Launch | undefined {
  const variable = SIZE_VARIABLES.find((name) => environment[name]);
  const ranks = variable ? Number(environment[variable]) : 1;
  if (!(ranks > 1)) return undefined;
  const bySlurm = variable === "SLURM_STEP_NUM_TASKS";
  const openMpi = variable === "OMPI_COMM_WORLD_SIZE" || (bySlurm && environment.PMIX_RANK !== undefined);
  // PMIX_MCA_* are settings, which a site may give to every shell.
  const connected = !bySlurm || Object.keys(environment).some((name) => /^(PMIX?|PALS)_(?!MCA_)/.test(name));
  return { ranks, family: openMpi ? "open-mpi" : "mpich", connected };
}
