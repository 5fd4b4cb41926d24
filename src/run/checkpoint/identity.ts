import { createHash } from "node:crypto";
import type { RunConfig } from "../../config/run-config.js";
import { mapPoints } from "../jobs.js";

export const TAG_DIGITS = 16;

/** The options that can change a result, if only within its tolerance. One that is absent is at its default. */
export type Settings = Readonly<Record<string, string | number | boolean | undefined>>;

/** What stored results were computed from. They serve only a run with the same identity. */
export interface Identity {
  /** SHA-256 of the deck and its side files. */
  readonly input: string;
  /** SHA-256 of the list of jobs, which another release might make differently from the same input. */
  readonly plan: string;
  readonly settings: Settings;
}

/** The first record of a file of pieces. */
export interface Header extends Identity {
  readonly kind: "checkpoint" | "shard";
  /** The release that wrote it. */
  readonly release: string;
}

/** Single precision hides the rounding in which platforms differ. */
export function planDigest(runs: readonly RunConfig[]): string {
  const hash = createHash("sha256");
  for (const run of runs) {
    const { wavelengths, sizes = [], scatterers, incidences, polarisations, requests } = run;
    const counts = [wavelengths, sizes, scatterers, incidences, polarisations].map(({ length }) => length);
    if (run.samples) counts.push(run.samples.length);
    const asked = Object.entries(requests).flatMap(([name, request]) => (request ? [name] : []));
    hash.update(`${counts} ${mapPoints(run)} ${asked.sort()}\n`);
    hash.update(Float32Array.from([...wavelengths, ...sizes.map(({ scale }) => scale)]));
  }
  return hash.digest("hex");
}

/** `dialect=terms solver=dense`, in the order of the names. */
export function describeSettings(settings: Settings): string {
  const given = Object.entries(settings).filter(([, value]) => value !== undefined);
  return given
    .map(([name, value]) => `${name}=${value}`)
    .sort()
    .join(" ");
}

/** Sixteen hexadecimal digits that stand for a run, in the names of its hidden folders. */
export function runTag(label: string, { input, plan, settings }: Identity): string {
  const text = [label, input, plan, describeSettings(settings)].join("\n");
  return createHash("sha256").update(text).digest("hex").slice(0, TAG_DIGITS);
}
