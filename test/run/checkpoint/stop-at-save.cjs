// Preloaded into the command. It counts the main thread's saves to the checkpoint, and sends the process a real
// signal just before a chosen one, so that a run is stopped at the same point however busy the machine is.
const fs = require("node:fs");

const { STOP_AT_SAVE, STOP_SIGNAL, FAIL_SAVES } = process.env;
const { openSync } = fs;
let saves = 0;

fs.openSync = (path, flags, ...rest) => {
  const isSave = /scatterdeck-checkpoint/.test(path) && (flags === "a" || /\.part$/.test(path));
  if (isSave && FAIL_SAVES) throw Object.assign(new Error(), { code: FAIL_SAVES, syscall: "open" });
  if (isSave && ++saves === Number(STOP_AT_SAVE)) {
    process.kill(process.pid, STOP_SIGNAL);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  }
  return openSync(path, flags, ...rest);
};

process.on("exit", () => fs.writeSync(1, `saves: ${saves}\n`));
