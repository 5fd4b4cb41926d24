// Preloaded into the command. It numbers the calls that change the disk, and acts just before a chosen one, so that a
// run is stopped at the same point however busy the machine is.
const fs = require("node:fs");

const CHANGES = ["appendFile", "writeFile", "mkdir", "mkdtemp", "rename", "rm", "fsync"];
const { STOP_AT_STEP, STOP_SIGNAL, LOG_STEPS, MEET_IN, DAWDLE } = process.env;
const { writeFileSync } = fs;
const sleep = (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
const steps = [];
let nested = false;
let renames = 0;

/** Two runs wait for each other before their first rename. Then one is slow at first and the other later. */
function race() {
  if (renames++ === 0) {
    writeFileSync(`${MEET_IN}/${process.pid}`, "");
    while (fs.readdirSync(MEET_IN).length < 2) sleep(1);
  }
  const [from, to] = DAWDLE.split(" ").map(Number);
  if (renames > from && renames <= to) sleep(20);
}

for (const change of CHANGES) {
  const original = fs[`${change}Sync`];
  fs[`${change}Sync`] = (...values) => {
    if (nested) return original(...values);
    const subject = change === "fsync" && LOG_STEPS ? fs.fstatSync(values[0]).ino : values[0];
    if (steps.push(`${change} ${subject}`) === Number(STOP_AT_STEP)) process.kill(process.pid, STOP_SIGNAL);
    nested = true;
    try {
      if (MEET_IN && change === "rename") race();
      return original(...values);
    } finally {
      nested = false;
    }
  };
}

const { fsync } = fs;
fs.fsync = (file, done) =>
  fsync(file, (error) => {
    if (steps.push(`fsync ${fs.fstatSync(file).ino}`) === Number(STOP_AT_STEP))
      process.kill(process.pid, STOP_SIGNAL);
    done(error);
  });

if (LOG_STEPS) process.on("exit", () => writeFileSync(LOG_STEPS, steps.join("\n")));
