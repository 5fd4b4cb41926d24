import { DEFAULT_ORDER_TOLERANCE } from "../config/automatic-orders.js";
import type { SolverOptions } from "../config/solver-options.js";
import type { CheckpointOptions } from "./checkpoint/checkpoint.js";
import type { Settings } from "./checkpoint/identity.js";
import type { EngineOptions } from "./engine.js";
import type { Shard } from "./shards/shard.js";

export interface RunOptions extends EngineOptions, SolverOptions, CheckpointOptions {
  /** The folder for the results. */
  readonly out: string;
  readonly dialect?: string;
  /** Choose the orders, to `tolerance` if that is given. */
  readonly converge?: boolean;
  readonly tolerance?: number;
  /** The name of an HDF5 file for all results, in `out`. */
  readonly hdf5?: string;
  /** Whether to draw the results on a page. */
  readonly report?: boolean;
  /** A warning ends the run. */
  readonly strict: boolean;
  /** Computes only this part, and writes it as a shard in place of the deck's files. */
  readonly shard?: Shard;
  /** Takes all results from these shards, or folders of shards, and computes none. */
  readonly merge?: readonly string[];
}

/**
 * The options that can change a result, each with its default. Checkpoints and shards are tied to those that are
 * not at their default, so a new entry leaves the earlier ones valid.
 */
const SETTING_DEFAULTS = {
  dialect: undefined,
  solver: "auto",
  operator: "auto",
  symmetry: true,
  converge: undefined,
  tolerance: undefined,
} satisfies Partial<RunOptions>;

type SettingName = keyof typeof SETTING_DEFAULTS;
const SETTING_NAMES = Object.keys(SETTING_DEFAULTS) as SettingName[];

export function orderToleranceOf({
  converge,
  tolerance,
}: Pick<RunOptions, "converge" | "tolerance">): number | undefined {
  return tolerance ?? (converge ? DEFAULT_ORDER_TOLERANCE : undefined);
}

export function settingsOf(options: RunOptions): Settings {
  const changed = SETTING_NAMES.filter((name) => options[name] !== SETTING_DEFAULTS[name]);
  return Object.fromEntries(changed.map((name) => [name, options[name]]));
}

/** The inverse of `settingsOf`. */
export function withSettings(options: RunOptions, settings: Settings): RunOptions {
  const entries = SETTING_NAMES.map((name) => [name, settings[name] ?? SETTING_DEFAULTS[name]]);
  return { ...options, ...Object.fromEntries(entries) };
}

/** What a result file records of the options. It is passed on to others, who have no use for the user's paths. */
export function recordedOptions(options: RunOptions): Record<string, string | number | boolean> {
  const names = [...SETTING_NAMES, "backend", "threads", "strict"] as const;
  return Object.fromEntries(
    names.flatMap((name) => (options[name] === undefined ? [] : [[name, options[name]]])),
  );
}
