// Runs on real ranks are in .ci/mpi.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { launchOf } from "../../../src/run/mpi/launch.js";
import { clusterDeck } from "../../support/cluster-deck.js";
import { COMMAND } from "../../support/command.js";
import { scratchFolder } from "../../support/scratch-folder.js";

test.each([
  ["a shell", {}, undefined],
  ["a batch script", { SLURM_NTASKS: "8", SLURM_PROCID: "0" }, undefined],
  ["mpirun -n 1", { OMPI_COMM_WORLD_SIZE: "1", SLURM_STEP_NUM_TASKS: "4" }, undefined],
  ["Open MPI in a job", { OMPI_COMM_WORLD_SIZE: "8", SLURM_STEP_NUM_TASKS: "2" }, [8, "open-mpi", true]],
  ["MPICH in a job", { PMI_SIZE: "8", SLURM_STEP_NUM_TASKS: "2" }, [8, "mpich", true]],
  ["srun --mpi=pmix", { SLURM_STEP_NUM_TASKS: "4", PMIX_RANK: "0" }, [4, "open-mpi", true]],
  ["srun --mpi=none", { SLURM_STEP_NUM_TASKS: "4", PMIX_MCA_gds: "hash" }, [4, "mpich", false]],
  [
    "one task of srun --mpi=pmix",
    { SLURM_STEP_NUM_TASKS: "1", PMIX_RANK: "0", PMIX_NAMESPACE: "slurm.pmix.7.0" },
    undefined,
  ],
])("the ranks of %s", (_, environment, expected) => {
  const launch = launchOf(environment);
  expect(launch && [launch.ranks, launch.family, launch.connected]).toEqual(expected);
});

test.each([
  ["prterun", { PMIX_RANK: "3", PMIX_NAMESPACE: "prterun-node-71@1" }, "open-mpi"],
  [
    "prterun in a job",
    { PMIX_RANK: "3", PMIX_NAMESPACE: "prterun-node-71@1", SLURM_STEP_NUM_TASKS: "1" },
    "open-mpi",
  ],
  ["Hydra's -pmi-port in a job", { PMI_PORT: "node:4000", PMI_ID: "3", SLURM_STEP_NUM_TASKS: "1" }, "mpich"],
  ["PALS", { PALS_RANKID: "3", PMIX_RANK: "3" }, "mpich"],
])("%s gives a rank, and leaves the count to the library", (_, environment, family) => {
  expect(launchOf(environment)).toEqual({ rank: 3, family, connected: true });
});

test("of uncounted ranks that find no library, the first alone runs", () => {
  const folder = scratchFolder({ inputfile: clusterDeck({ spheres: 1 }) });
  const asRank = (PALS_RANKID: string): number | null => {
    const env = { ...process.env, PALS_RANKID, SCATTERDECK_MPI_LIBRARY: "./no-such-library" };
    return spawnSync(process.execPath, [COMMAND], { cwd: folder, env }).status;
  };
  expect([asRank("1"), readdirSync(folder), asRank("0")]).toEqual([1, ["inputfile"], 0]);
});

test.each([
  [{ OMPI_COMM_WORLD_SIZE: "2", SCATTERDECK_MPI_LIBRARY: "./no-such-library" }, /no-such-library/],
  [{ SLURM_STEP_NUM_TASKS: "2" }, /--mpi=pmix/],
])("one of several ranks that cannot use MPI is refused, unless it is to run alone", (variables, reason) => {
  const folder = scratchFolder({ inputfile: clusterDeck({ spheres: 1 }) });
  const options = { cwd: folder, env: { ...process.env, ...variables }, encoding: "utf8" };
  const { status, stderr } = spawnSync(process.execPath, [COMMAND], options);
  expect([status, readdirSync(folder)]).toEqual([1, ["inputfile"]]);
  expect(stderr).toMatch(/one of 2 ranks.*\[mpi-unavailable\]/);
  expect(stderr).toMatch(reason);
  expect(spawnSync(process.execPath, [COMMAND, "--no-mpi"], options).status).toBe(0);
});
