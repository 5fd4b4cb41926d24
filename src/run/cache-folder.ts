import { homedir } from "node:os";
import { isAbsolute, join, resolve } from "node:path";

/** The platform's usual place for caches, unless SCATTERDECK_CACHE_DIR names another. None without a home folder. */
export function defaultCacheFolder(
  environment: NodeJS.ProcessEnv = process.env,
  platform: NodeJS.Platform = process.platform,
): string | undefined {
  const { SCATTERDECK_CACHE_DIR: chosen, LOCALAPPDATA: local, XDG_CACHE_HOME: caches } = environment;
  if (chosen) return resolve(chosen);
  try {
    if (platform === "win32")
      return join(local || join(homedir(), "AppData", "Local"), "scatterdeck", "Cache");
    if (platform === "darwin") return join(homedir(), "Library", "Caches", "scatterdeck");
    return join(caches && isAbsolute(caches) ? caches : join(homedir(), ".cache"), "scatterdeck");
  } catch {
    return undefined;
  }
}
