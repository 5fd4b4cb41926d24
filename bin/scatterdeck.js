#!/usr/bin/env node
// First of all: unheard, this signal opens Node's debugger port. Node's --disable-sigusr1 is no use, since it leaves
// the signal blocked, and src/run/threads/save-requests.ts would never hear it.
process.on("SIGUSR1", () => {});

const { program } = require("./load.js");

// The signal may have come while Node itself was starting.
const isDebugged = /--inspect/.test(`${process.execArgv} ${process.env.NODE_OPTIONS}`);
if (process.features.inspector && !isDebugged) {
  const inspector = require("node:inspector");
  if (inspector.url()) inspector.close();
}

program.restartIfLimited().then(async () => {
  const { main } = await program.command();
  process.exitCode = await main(process.argv.slice(2));
});
