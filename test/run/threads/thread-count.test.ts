import { expect, test } from "vitest";
import { defaultThreadCount } from "../../../src/run/threads/thread-count.js";

const node = { "/sys/devices/system/cpu/online": "0-15,32-47\n" };
const unified = { "/proc/self/cgroup": "0::/a/b\n", "/sys/fs/cgroup/a/b/cpu.max": "max 100000\n" };
const firstVersion = (quota) => ({
  "/proc/self/cgroup": "5:cpuset:/x\n4:cpu,cpuacct:/docker/abc\n",
  "/sys/fs/cgroup/cpu/cpu.cfs_quota_us": `${quota}\n`,
  "/sys/fs/cgroup/cpu/cpu.cfs_period_us": "100000\n",
});

test.each([
  ["the affinity mask", 6, {}, node, 6],
  ["a control group without a quota", 32, {}, unified, 32],
  ["an ancestor's quota", 32, {}, { ...unified, "/sys/fs/cgroup/a/cpu.max": "250000 100000\n" }, 3],
  ["a container's quota under cgroup v1", 32, {}, firstVersion(400000), 4],
  ["no quota under cgroup v1", 32, {}, firstVersion(-1), 32],
  ["Slurm's processors per task", 32, { SLURM_CPUS_PER_TASK: "5", SLURM_CPUS_ON_NODE: "20" }, node, 5],
  [
    "a batch script's whole allocation",
    32,
    { SLURM_CPUS_ON_NODE: "20", SLURM_TASKS_PER_NODE: "20" },
    node,
    20,
  ],
  [
    "srun's tasks on the third node",
    32,
    { SLURM_STEP_TASKS_PER_NODE: "8(x2),4", SLURM_NODEID: "2" },
    node,
    8,
  ],
  ["unbound ranks", 32, { OMPI_COMM_WORLD_LOCAL_SIZE: "4" }, node, 8],
  ["ranks bound to a socket", 16, { MPI_LOCALNRANKS: "4" }, node, 8],
  ["ranks bound to a core", 2, { OMPI_COMM_WORLD_LOCAL_SIZE: "4" }, node, 2],
  ["more ranks than processors", 2, { OMPI_COMM_WORLD_LOCAL_SIZE: "3" }, {}, 1],
  ["no variable that makes no sense", 4, { SLURM_CPUS_PER_TASK: "", MPI_LOCALNRANKS: "x" }, {}, 4],
])("the default thread count heeds %s", (_, processors, environment, files, expected) => {
  expect(defaultThreadCount({ processors, environment, read: (path) => files[path] })).toBe(expected);
});
