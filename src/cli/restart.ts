import { readdirSync } from "node:fs";
import { CHECKED_ACCESS_FLAG, sparingStart } from "../run/threads/address-limit.js";

const F_SETFD = 2;
/** A terminal's Ctrl-C reaches the child too, which has this long to tidy up before it is sent another. */
const TIDYING_MS = 2000;

/** Becomes the other process, and so keeps the id, the signals and the files that a queue or mpirun gave this one. */
async function replaceProcess(argv: readonly string[], env: NodeJS.ProcessEnv): Promise<void> {
  const system = (await import("../linalg/blas/koffi.js")).loadKoffi().load(null);
  // Node has marked the files that it inherited to be closed here.
  const control = system.func("int fcntl(int, int, ...)");
  for (const file of readdirSync("/proc/self/fd")) control(Number(file), F_SETFD, "int", 0);
  const variables = Object.entries(env).map(([name, value]) => `${name}=${value}`);
  const execute = system.func("int execve(const char *, const char **, const char **)");
  execute(process.execPath, [process.execPath, ...argv, null], [...variables, null]);
}

/** Passes signals on to the child, and ends as it does. */
async function waitOnChild(argv: readonly string[], env: NodeJS.ProcessEnv): Promise<never> {
  const { spawn } = await import("node:child_process");
  const child = spawn(process.execPath, argv, { env, stdio: "inherit" });
  for (const signal of ["SIGTERM", "SIGHUP", "SIGUSR1"] as const)
    process.on(signal, () => child.kill(signal));
  process.on("SIGINT", () => setTimeout(() => child.kill("SIGINT"), TIDYING_MS));
  return new Promise((_, reject) => {
    child.on("error", reject).on("exit", (status, signal) => {
      if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
      process.exit(status ?? 1);
    });
  });
}

/** Under a limit on addresses, starts the command anew with a flag that Node reads only as it starts, and never returns. */
export async function restartIfLimited(): Promise<void> {
  const start = process.execArgv.includes(CHECKED_ACCESS_FLAG) ? undefined : sparingStart();
  if (!start) return;
  const argv = [...start.execArgv, ...process.execArgv, ...process.argv.slice(1)];
  // Without the optional koffi, the run is a child of this process.
  await replaceProcess(argv, start.env).catch(() => {});
  await waitOnChild(argv, start.env);
}
