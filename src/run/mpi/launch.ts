/** How a launcher such as mpirun or srun has started this process. */
export interface Launch {
  /** Some launchers leave it to the library to say how many there are, and give only this process's `rank`. */
  readonly ranks?: number;
  readonly rank?: number;
  /** The interface that the launcher most likely serves. */
  readonly family: "open-mpi" | "mpich";
  /** False under an srun that offers the ranks no way to find each other. */
  readonly connected: boolean;
}

type Environment = Readonly<Record<string, string | undefined>>;

/** Where launchers give the number of ranks: Open MPI's; MPICH's, Intel's, Cray's and `srun --mpi=pmi2`; MVAPICH's. */
const SIZE_VARIABLES = ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE"];

function counted(size: string, family: Launch["family"], connected = true): Launch | undefined {
  return Number(size) > 1 ? { ranks: Number(size), family, connected } : undefined;
}

const uncounted = (rank: string, family: Launch["family"]): Launch => ({
  rank: Number(rank),
  family,
  connected: true,
});

/**
 * Nothing, unless this process is one of several ranks, or may be. A launcher inside a Slurm job starts its daemons by
 * srun, so its own signs come before Slurm's. A batch script has SLURM_NTASKS, but is no step, and has none of these.
 */
export function launchOf(environment: Environment): Launch | undefined {
  const { PMI_PORT, PMI_ID, PMIX_RANK, PMIX_NAMESPACE, PALS_RANKID, SLURM_STEP_NUM_TASKS } = environment;
  for (const name of SIZE_VARIABLES) {
    const size = environment[name];
    if (size) return counted(size, name.startsWith("OMPI") ? "open-mpi" : "mpich");
  }
  // Hydra's -pmi-port, then Cray's PALS, whose variables srun can also set, then prterun and its kin.
  if (PMI_PORT && PMI_ID) return uncounted(PMI_ID, "mpich");
  if (PALS_RANKID && !SLURM_STEP_NUM_TASKS) return uncounted(PALS_RANKID, "mpich");
  const bySlurm = SLURM_STEP_NUM_TASKS && (PMIX_NAMESPACE ?? "slurm").startsWith("slurm");
  if (PMIX_RANK && !bySlurm) return uncounted(PMIX_RANK, "open-mpi");
  // PMIX_MCA_* are settings, which a site may give to every shell.
  const connected = Object.keys(environment).some((name) => /^(PMIX?|PALS)_(?!MCA_)/.test(name));
  return counted(SLURM_STEP_NUM_TASKS ?? "1", PMIX_RANK ? "open-mpi" : "mpich", connected);
}
