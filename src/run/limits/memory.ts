import { totalmem } from "node:os";
import { addressLimit, NODE_ADDRESSES } from "../threads/address-limit.js";
import { readSystemFile } from "../threads/system-file.js";
import { COUNTED_RANKS, ranksOnNode } from "../threads/thread-count.js";

/** What the memory of a run depends on. */
export interface MemoryHost {
  readonly installed: number;
  readonly environment: Readonly<Record<string, string | undefined>>;
  read(path: string): string | undefined;
}

/** The limits on this process's control groups and on all their ancestors, where a batch system sets them. */
function groupLimits({ read }: MemoryHost, sharers: number): number[] {
  const groups = (read("/proc/self/cgroup") ?? "").matchAll(
    /^\d+:(|(?:[^:\n]*,)?memory(?:,[^:\n]*)?):(.*)$/gm,
  );
  return [...groups].flatMap(([, controllers, path]) => {
    const [root, file] = controllers ? ["/memory", "memory.limit_in_bytes"] : ["", "memory.max"];
    const names = [`/sys/fs/cgroup${root}`, ...path.split("/").filter(Boolean)];
    return names.map((_, depth) => {
      const folder = names.slice(0, depth + 1).join("/");
      // Slurm gives each task a group of its own, within those of the step and the job.
      return Number(read(`${folder}/${file}`)) / (/\/task_\d+/.test(folder) ? 1 : sharers);
    });
  });
}

const known = new Map<string, string | undefined>();

/** Every trial of automatic orders asks for the limits, which stay as they were when the process began. */
function readOnce(path: string): string | undefined {
  if (!known.has(path)) known.set(path, readSystemFile(path));
  return known.get(path);
}

const thisHost = (): MemoryHost => ({
  installed: totalmem(),
  environment: process.env,
  read: readOnce,
});

function memoryAmong(sharers: number, host: MemoryHost): number {
  const stated = Number(host.environment.SCATTERDECK_MEMORY_GB);
  if (stated > 0) return 1e9 * stated;
  const addresses = Math.max(0, addressLimit(host.read) - NODE_ADDRESSES);
  const groups = groupLimits(host, sharers).filter((bytes) => bytes > 0);
  return Math.min(host.installed / sharers, addresses, ...groups);
}

/** This process's share, among the ranks on its node, of all that the system allows; or what SCATTERDECK_MEMORY_GB states. */
export function shareOfMemory(host: MemoryHost = thisHost()): number {
  return memoryAmong(ranksOnNode(host.environment), host);
}

/** The bytes that one job may use. Ranks that share a run leave the whole node to a job that needs it. */
export function usableMemory(host: MemoryHost = thisHost()): number {
  return host.environment[COUNTED_RANKS] ? memoryAmong(1, host) : shareOfMemory(host);
}
