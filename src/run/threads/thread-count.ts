import { availableParallelism } from "node:os";
import { readSystemFile } from "./system-file.js";

/** What the default number of threads depends on. */
export interface Host {
  /** The processors in this process's affinity mask. */
  readonly processors: number;
  readonly environment: Readonly<Record<string, string | undefined>>;
  read(path: string): string | undefined;
}

/** Set by a rank that has joined the others, for its threads, to its own count: prterun gives none. */
export const COUNTED_RANKS = "SCATTERDECK_RANKS_ON_NODE";

/** Where Open MPI, MPICH and Intel MPI, MVAPICH and Cray's launcher give the number of ranks on this node. */
const LOCAL_RANKS = [
  "OMPI_COMM_WORLD_LOCAL_SIZE",
  "MPI_LOCALNRANKS",
  "MV2_COMM_WORLD_LOCAL_SIZE",
  "PALS_LOCAL_SIZE",
  COUNTED_RANKS,
];

/** The value if it is a positive number, and otherwise no limit. */
function limit(value: number | string | undefined): number {
  return Number(value) > 0 ? Number(value) : Number.POSITIVE_INFINITY;
}

/** The tightest quota, in processors, on this process's control groups and their ancestors. */
function quota({ read }: Host): number {
  let tightest = Number.POSITIVE_INFINITY;
  for (const [, controllers, path] of (read("/proc/self/cgroup") ?? "").matchAll(/^\d+:([^:\n]*):(.*)$/gm)) {
    const unified = controllers === "";
    if (!unified && !controllers.split(",").includes("cpu")) continue;
    let folder = unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/cpu";
    for (const name of ["", ...path.split("/").filter(Boolean)]) {
      folder += `${name}/`;
      const [time, period] = unified
        ? (read(`${folder}cpu.max`) ?? "").split(" ")
        : [read(`${folder}cpu.cfs_quota_us`), read(`${folder}cpu.cfs_period_us`)];
      tightest = Math.min(tightest, limit(Number(time) / Number(period)));
    }
  }
  return Math.ceil(tightest);
}

/** The tasks that srun started on this node. It lists them by node, as in "4(x2),3". */
function slurmTasks(environment: Host["environment"]): number {
  let node = Number(environment.SLURM_NODEID ?? 0);
  for (const [, tasks, nodes = 1] of (environment.SLURM_STEP_TASKS_PER_NODE ?? "").matchAll(
    /(\d+)(?:\(x(\d+)\))?/g,
  )) {
    node -= Number(nodes);
    if (node < 0) return Number(tasks);
  }
  return 1;
}

/** The processes that a launcher has started on this node, this one among them. */
export function ranksOnNode(environment: Host["environment"] = process.env): number {
  return LOCAL_RANKS.map((name) => limit(environment[name])).find(Number.isFinite) ?? slurmTasks(environment);
}

/** The size of a list of processors such as "0-3,8". */
function countListed(list: string): number {
  return [...list.matchAll(/(\d+)(?:-(\d+))?/g)].reduce(
    (sum, [, first, last = first]) => sum + Number(last) - Number(first) + 1,
    0,
  );
}

/**
 * The threads that this process may keep busy. Ranks share what the node, its quota or its Slurm allocation has;
 * a rank that is bound to fewer processors than its share keeps to those.
 */
export function defaultThreadCount(
  host: Host = { processors: availableParallelism(), environment: process.env, read: readSystemFile },
): number {
  const { processors, environment, read } = host;
  const ranks = ranksOnNode(environment);
  const online = ranks > 1 ? countListed(read("/sys/devices/system/cpu/online") ?? "") : 0;
  const onNode = Math.min(online || processors, quota(host), limit(environment.SLURM_CPUS_ON_NODE));
  return Math.max(
    1,
    Math.floor(Math.min(processors, onNode / ranks, limit(environment.SLURM_CPUS_PER_TASK))),
  );
}
