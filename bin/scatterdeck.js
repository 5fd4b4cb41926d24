#!/usr/bin/env node
const { program } = require("./load.js");

program.restartIfLimited().then(async () => {
  const { main } = await program.command();
  process.exitCode = await main(process.argv.slice(2));
});
