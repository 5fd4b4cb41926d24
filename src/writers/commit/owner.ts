import { readFileSync, statSync } from "node:fs";
import { hostname } from "node:os";

/** Containers may share a host name, and not their process numbers. Only Linux has such namespaces. */
function pidNamespace(): string {
  try {
    const boot = readFileSync("/proc/sys/kernel/random/boot_id", "latin1").slice(0, 8);
    return `.${boot}.${statSync("/proc/self/ns/pid").ino}`;
  } catch {
    return "";
  }
}

/** Where this process's number means this process: a cluster's machines and containers share their folders. */
const place = (): string => hostname().replace(/[^\w.]/g, "_") + pidNamespace();

/** `<place>-<process number>`, with which a process signs its hidden folders and its lock. */
export const ownSignature = (): string => `${place()}-${process.pid}`;

/** Whether the process of a name `<signature>-…` can be looked for from here. */
export const isLocal = (signed: string): boolean => signed.startsWith(`${place()}-`);

/** True only if that process is known to have ended. */
export function hasEnded(signed: string): boolean {
  const pid = /^[^-]*-(\d+)-/.exec(signed)?.[1];
  if (pid === undefined || !isLocal(signed)) return false;
  try {
    return !process.kill(Number(pid), 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}
