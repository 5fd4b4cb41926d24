// The few routines of MPI that we call, under either of its two binary interfaces.
import type { LibraryHandle } from "koffi";
import { Refusal } from "../../config/diagnostic.js";
import { keepLoaded, loadKoffi } from "../../linalg/blas/koffi.js";
import type { Launch } from "./launch.js";

/** A letter for each argument: integer, handle, pointer, or address given as a number. */
const SIGNATURES = {
  Init_thread: "ppip",
  Finalize: "",
  Abort: "hi",
  Comm_rank: "hp",
  Comm_size: "hp",
  Isend: "pihiihp",
  Iprobe: "iihpp",
  Get_count: "php",
  Recv: "pihiihp",
  Test: "ppp",
  Ibarrier: "hp",
  Bcast: "pihih",
  Reduce: "ppihhih",
  Allreduce: "apihhh",
};

/** Handles are addresses in Open MPI, and fixed integers in MPICH and the libraries that share its interface. */
interface Interface {
  readonly handleType: "void *" | "int";
  readonly world: unknown;
  readonly byte: unknown;
  readonly double: unknown;
  readonly sum: unknown;
  readonly anySource: number;
  readonly inPlace: number;
  /** Which integer of an MPI_Status is MPI_SOURCE. */
  readonly sourceField: number;
}

/** An error in a routine ends all ranks, by MPI's default, so the routines return nothing. */
export type MpiLibrary = Interface & Record<keyof typeof SIGNATURES, (...values: unknown[]) => void>;

const MPICH: Interface = {
  handleType: "int",
  world: 0x44000000,
  byte: 0x4c00010d,
  double: 0x4c00080b,
  sum: 0x58000003,
  anySource: -2,
  inPlace: -1,
  sourceField: 2,
};

/** MPICH's MPI_MAX_LIBRARY_VERSION_STRING, the larger of the two. */
const VERSION_BYTES = 8192;

/** @throws if the library has neither interface. */
function interfaceOf(handle: LibraryHandle): Interface {
  const text = Buffer.alloc(VERSION_BYTES);
  handle.func("int MPI_Get_library_version(void *, void *)")(text, new Int32Array(1));
  if (/MPICH|Intel\(R\) MPI|MVAPICH/i.test(text.toString("latin1"))) return MPICH;
  const [world, byte, double, sum] = ["comm_world", "byte", "double", "op_sum"].map((name) =>
    handle.symbol(`ompi_mpi_${name}`),
  );
  return { handleType: "void *", world, byte, double, sum, anySource: -1, inPlace: 1, sourceField: 0 };
}

/**
 * UCX and Open MPI put hooks in malloc's system calls, for their caches of registered memory. V8 may map a worker's code
 * just above the heap, and under UCX's hook malloc then hands out addresses that `brk` has refused.
 */
function withoutMemoryHooks(): void {
  process.env.OMPI_MCA_memory ??= "^patcher";
  process.env.UCX_MEM_EVENTS ??= "no";
}

function openMpiLibrary(name: string): MpiLibrary {
  withoutMemoryHooks();
  // Open MPI's plug-ins look for its symbols among the global ones.
  const handle = loadKoffi().load(name, { global: true });
  const constants = interfaceOf(handle);
  keepLoaded(name);
  const types: Record<string, string> = { i: "int", h: constants.handleType, p: "void *", a: "intptr_t" };
  const routines = Object.entries(SIGNATURES).map(([routine, letters]) => [
    routine,
    handle.func(
      `MPI_${routine}`,
      "int",
      [...letters].map((letter) => types[letter]),
    ),
  ]);
  return { ...constants, ...Object.fromEntries(routines) };
}

/** Those of the launcher's family come first. Under the other's library each rank would believe itself alone. */
function libraryNames({ family }: Launch): string[] {
  const mac = process.platform === "darwin";
  const stems = family === "open-mpi" ? ["libmpi.40"] : ["libmpi.12", "libmpich.12", "libmpi_cray.12"];
  const names = [...stems, "libmpi"].map((stem) =>
    mac ? `${stem}.dylib` : stem.replace(/(\.\d+)?$/, ".so$1"),
  );
  if (mac) return names.flatMap((name) => [name, `/opt/homebrew/lib/${name}`, `/usr/local/lib/${name}`]);
  return process.platform === "win32" ? ["impi.dll"] : names;
}

export function mpiUnavailable({ ranks }: Launch, reason: string, remedy: string): Refusal {
  return new Refusal({
    code: "mpi-unavailable",
    cause: `scatterdeck was started as one of ${ranks ?? "several"} ranks, but cannot use MPI: ${reason}.`,
    remedy: `${remedy} If each process is to run by itself, give --no-mpi.`,
  });
}

/** @param chosen The user's choice of library, which is then the only one tried. @throws Refusal */
export function findMpiLibrary(launch: Launch, chosen: string | undefined): MpiLibrary {
  if (!launch.connected && !chosen) {
    const remedy = "Use srun --mpi=pmix for Open MPI or srun --mpi=pmi2 for MPICH, or use mpirun.";
    throw mpiUnavailable(launch, "srun has started it without an MPI plug-in", remedy);
  }
  const faults: string[] = [];
  for (const name of chosen ? [chosen] : libraryNames(launch)) {
    try {
      return openMpiLibrary(name);
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code === "MODULE_NOT_FOUND") {
        const remedy = "Install scatterdeck with its optional dependencies.";
        throw mpiUnavailable(launch, "the package koffi is not installed", remedy);
      }
      faults.push(`${name}: ${message.split("\n")[0]}`);
    }
  }
  const remedy = "Load the launcher's MPI module, or name its library in SCATTERDECK_MPI_LIBRARY.";
  throw mpiUnavailable(launch, `no library can be used (${faults.join("; ")})`, remedy);
}
