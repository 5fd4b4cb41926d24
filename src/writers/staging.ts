import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";

/** A process number means something on one machine only, and a cluster's machines share their folders. */
const prefix = (): string => `.scatterdeck-${hostname().replace(/[^\w.]/g, "_")}-`;

/** Makes a hidden folder for unfinished files inside `folder`, and removes those left by runs that were killed. */
export function makeStagingFolder(folder: string, tag: string): string {
  const ours = prefix();
  const staging = mkdtempSync(join(folder, `${ours}${process.pid}-${tag}`));
  for (const entry of readdirSync(folder)) {
    const owner = entry.startsWith(ours) ? /^(\d+)-\w+$/.exec(entry.slice(ours.length)) : null;
    if (owner && !isRunning(Number(owner[1]))) removeLitter(join(folder, entry));
  }
  return staging;
}

/** Removes the folders that runs with this tag have left on other machines, where no process can be looked for. */
export function removeForeignStaging(folder: string, tag: string): void {
  const tagged = new RegExp(`^\\.scatterdeck-.*-\\d+-${tag}\\w{6}$`);
  for (const entry of readdirSync(folder)) {
    if (tagged.test(entry) && !entry.startsWith(prefix())) removeLitter(join(folder, entry));
  }
}

export function removeLitter(folder: string): void {
  try {
    rmSync(folder, { recursive: true, force: true });
  } catch {
    // It may be another user's. Litter is no reason to fail a run, or to hide why one failed.
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "ESRCH";
  }
}
