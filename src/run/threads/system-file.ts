import { readFileSync } from "node:fs";

/** The text of a file under /proc or /sys, if this system has it and lets it be read. */
export function readSystemFile(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return undefined;
  }
}
