import { totalmem } from "node:os";
import { readSystemFile } from "../threads/system-file.js";

/** What the memory of a run depends on. */
export interface MemoryHost {
  readonly installed: number;
  readonly environment: Readonly<Record<string, string | undefined>>;
  read(path: string): string | undefined;
}

/** The limits on this process's control groups and on all their ancestors, where a batch system sets them. */
function groupLimits({ read }: MemoryHost): number[] {
  const groups = (read("/proc/self/cgroup") ?? "").matchAll(
    /^\d+:(|(?:[^:\n]*,)?memory(?:,[^:\n]*)?):(.*)$/gm,
  );
  return [...groups].flatMap(([, controllers, path]) => {
    const [root, file] = controllers ? ["/memory", "memory.limit_in_bytes"] : ["", "memory.max"];
    const names = [`/sys/fs/cgroup${root}`, ...path.split("/").filter(Boolean)];
    return names.map((_, depth) => Number(read([...names.slice(0, depth + 1), file].join("/"))));
  });
}

/** The bytes that a run may use: those that SCATTERDECK_MEMORY_GB states, or else all that the system allows. */
export function usableMemory(
  host: MemoryHost = { installed: totalmem(), environment: process.env, read: readSystemFile },
): number {
  const stated = Number(host.environment.SCATTERDECK_MEMORY_GB);
  if (stated > 0) return 1e9 * stated;
  return Math.min(host.installed, ...groupLimits(host).filter((bytes) => bytes > 0));
}
